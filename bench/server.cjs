// An HTTP server on loopback that logs one line a request. It stops when its stdin ends.
const { createServer } = require('node:http');
const { cologneTo, pinoTo } = require('./contenders.cjs');

const { contender, middleware, file, destination } = JSON.parse(process.argv[2]);
let served = 0;
const respond = (_request, response) => {
  response.on('finish', () => served++).end('hello');
};
const byHand = (log) => (request, response) => {
  const start = performance.now();
  response.on('finish', () => {
    log({
      method: request.method,
      path: request.url,
      status: response.statusCode,
      durationMs: Math.round(performance.now() - start),
    });
  });
  respond(request, response);
};

let listener;
let close;
if (contender === 'cologne') {
  close = cologneTo(file, {}).close;
  const log = process.logging('app');
  listener = middleware
    ? require('cologne/http').withRequestLog(respond)
    : byHand((fields) => log('request', fields));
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
  listener = middleware
    ? (request, response) => track(request, response, () => respond(request, response))
    : byHand((fields) => pino.log.info(fields, 'request'));
}

const server = createServer(listener).listen(0, '127.0.0.1', () => console.log(`${server.address().port}`));
process.stdin.resume().on('end', () =>
  server.close(async () => {
    await close();
    console.log(`${served}`);
  }),
);
