// A call at a disabled level against an empty function: nanoseconds and allocated bytes for each.
const v8 = require('node:v8');

process.logging = require('cologne');
const log = process.argv[2] === 'cologne' ? process.logging('app') : { debug() {} };
const context = { a: 1 };
const CALLS = 200_000_000;

function loop(calls) {
  for (let n = 0; n < calls; n++) log.debug('hidden %a', context);
}
for (let round = 0; round < 100; round++) loop(100_000);

const profiler = new v8.GCProfiler();
profiler.start();
const heap = process.memoryUsage().heapUsed;
const start = performance.now();
loop(CALLS);
const nanoseconds = ((performance.now() - start) * 1e6) / CALLS;
const grown = process.memoryUsage().heapUsed - heap;
const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
const collected = profiler
  .stop()
  .statistics.reduce((sum, gc) => sum + used(gc.beforeGC) - used(gc.afterGC), 0);
console.log(JSON.stringify({ nanoseconds, bytes: (grown + collected) / CALLS }));
