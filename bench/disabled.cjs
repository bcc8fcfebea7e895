// A call at a disabled level against an empty function, and under withLevel against one look-up of the async
// context: nanoseconds and allocated bytes for each.
const { AsyncLocalStorage } = require('node:async_hooks');
const v8 = require('node:v8');

process.logging = require('cologne');
const storage = new AsyncLocalStorage();
const [which] = process.argv.slice(2);
const { log, within = (run) => run() } = {
  cologne: { log: process.logging('app') },
  empty: { log: { debug() {} } },
  scoped: { log: process.logging('app'), within: (run) => process.logging.withLevel('warn', run) },
  lookUp: { log: { debug: () => storage.getStore() }, within: (run) => storage.run({}, run) },
}[which];
const context = { a: 1 };
const CALLS = 50_000_000;

function loop(calls) {
  for (let n = 0; n < calls; n++) log.debug('hidden %a', context);
}
for (let round = 0; round < 100; round++) within(() => loop(100_000));

const profiler = new v8.GCProfiler();
profiler.start();
const heap = process.memoryUsage().heapUsed;
const start = performance.now();
within(() => loop(CALLS));
const nanoseconds = ((performance.now() - start) * 1e6) / CALLS;
const grown = process.memoryUsage().heapUsed - heap;
const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
const collected = profiler
  .stop()
  .statistics.reduce((sum, gc) => sum + used(gc.beforeGC) - used(gc.afterGC), 0);
console.log(JSON.stringify({ nanoseconds, bytes: (grown + collected) / CALLS }));
