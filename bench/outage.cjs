// Three million records into a network logger whose collector is down for good.
const cologne = require('cologne');

async function main(port) {
  const logger = new (require('cologne/network')[process.argv[2]])({ url: `http://127.0.0.1:${port}/` });
  cologne.configure({ loggers: [logger], onError() {} });
  const log = cologne('app');
  const rounds = [];
  for (let round = 0; round < 6; round++) {
    const start = performance.now();
    for (let n = 0; n < 500_000; n++) {
      log('request completed', { method: 'GET', url: '/api/users/42', status: 200, bytes: n, cached: false });
      if (n % 1000 === 0) await new Promise(setImmediate);
    }
    const nanoseconds = (performance.now() - start) * 2;
    globalThis.gc();
    rounds.push({ nanoseconds, heap: process.memoryUsage().heapUsed });
  }
  const { sent, queued, dropped } = logger.counters;
  if (sent + queued + dropped !== 3_000_000) throw new Error('the counters do not add up');
  console.log(JSON.stringify([rounds[0], rounds.at(-1)]));
  await logger.close({ deadline: 1 });
}

// A port that was ours a moment ago, and that nobody listens on now.
const server = require('node:net')
  .createServer()
  .listen(0, '127.0.0.1', () => {
    const { port } = server.address();
    server.close(() => main(port));
  });
