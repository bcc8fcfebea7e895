// One run of one case, in a process of its own. Prints the time until the bytes are in the file.
const { contenders } = require('./contenders.cjs');

const { contender, name, file, count, destination } = JSON.parse(process.argv[2]);

async function work(logOnce, close) {
  const start = performance.now();
  for (let n = 0; n < count; ) {
    for (const end = Math.min(count, n + 1000); n < end; n++) logOnce(n);
    // A turn of the event loop now and then, as in a real program, lets asynchronous writers write.
    await new Promise(setImmediate);
  }
  await close();
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, peak: process.resourceUsage().maxRSS * 1024 }));
}

async function main() {
  const cases = await contenders[contender](file, name, destination);
  const logOnce = cases[name === 'through' ? 'flat' : name];
  if (!logOnce) console.log('null');
  else if (name === 'context') cases.within(() => work(logOnce, cases.close));
  else work(logOnce, cases.close);
}

main();
