// One run of one case, in a process of its own. Prints, on descriptor 3, the processor time until the bytes are out.
const { writeSync } = require('node:fs');
const { contenders } = require('./contenders.cjs');

const { contender, name, file, count, options } = JSON.parse(process.argv[2]);
const cases = contenders[contender](file, name, options);

async function work() {
  const logOnce = cases[name];
  const start = process.cpuUsage();
  for (let n = 0; n < count; ) {
    for (const end = Math.min(count, n + 1000); n < end; n++) logOnce(n);
    // A turn of the event loop now and then, as in a real program, lets asynchronous writers write.
    await new Promise(setImmediate);
  }
  await cases.close();
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  writeSync(3, JSON.stringify({ seconds, peak: process.resourceUsage().maxRSS * 1024 }));
}

if (name === 'context') cases.within(work);
else work();
