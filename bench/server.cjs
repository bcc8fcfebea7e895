// An HTTP server on loopback that logs one line a request. It answers each message with its totals so far.
const { createServer } = require('node:http');
const { cologneTo, pinoTo } = require('./contenders.cjs');

const { contender, file, destination } = JSON.parse(process.argv[2]);
let served = 0;
const respond = (_request, response) => {
  response.on('finish', () => served++).end('hello');
};

let listener;
let close;
if (contender === 'cologne') {
  close = cologneTo(file, {}).close;
  listener = require('cologne/http').withRequestLog(respond);
} else {
  const pino = pinoTo(file, destination);
  close = pino.close;
  // Cut down to the fields of cologne/http: by default pino-http also writes all headers.
  const track = require('pino-http')({
    logger: pino.log,
    genReqId: () => crypto.randomUUID(),
    serializers: {
      req: ({ id, method, url }) => ({ id, method, url }),
      res: ({ statusCode }) => ({ statusCode }),
    },
    wrapSerializers: false,
  });
  listener = (request, response) => track(request, response, () => respond(request, response));
}

const server = createServer(listener).listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', async (isLast) => {
  if (isLast) await new Promise((resolve) => server.close(resolve)).then(close);
  const { user, system } = process.cpuUsage();
  process.send({ served, seconds: (user + system) / 1e6 });
});
process.on('disconnect', process.exit);
