// Each contender opens a file of JSON lines and gives one function for each case, with equivalent fields.
// `n` counts the calls, so that no two lines are the same.
const { AsyncLocalStorage } = require('node:async_hooks');
const { once } = require('node:events');

const MESSAGE = 'request completed';
const BOUND = { requestId: 'c0ffee00-1234-4abc', userId: 4711, region: 'eu-west' };
const error = Object.assign(new Error('connection refused'), { code: 'ECONNREFUSED' });
const flat = (n) => ({ method: 'GET', url: '/api/users/42', status: 200, bytes: n, cached: false });
const nested = (n) => ({
  user: { id: n, name: 'Ann Example', roles: ['admin', 'dev'] },
  request: { method: 'GET', headers: { host: 'example.com', accept: 'application/json' } },
});
const secret = (n) => ({
  user: { id: n, name: 'Ann Example', password: 'hunter2' },
  token: 'abc123',
  status: 200,
});
const REDACT = ['user.password', 'token'];

function cologneTo(file, { sync, redact }) {
  const cologne = require('cologne');
  const logger = new cologne.Loggers.File({ file, sync });
  cologne.configure({ loggers: [logger], redact: redact ? REDACT : [] });
  process.logging = cologne;
  return cologne;
}

function pinoTo(file, { sync, minLength, redact, mixin }) {
  const pino = require('pino');
  const destination = pino.destination({ dest: file, sync, minLength });
  const options = { base: { name: 'app' }, ...(redact && { redact: REDACT }), ...(mixin && { mixin }) };
  return { log: pino(options, destination), close: () => once(destination.end() ?? destination, 'close') };
}

exports.cologneTo = cologneTo;
exports.pinoTo = pinoTo;

exports.contenders = {
  cologne(file, name) {
    const cologne = cologneTo(file, { sync: name === 'through', redact: name === 'redaction' });
    const log = process.logging('app');
    const child = log.child(BOUND);
    return {
      close: cologne.close,
      within: (work) => cologne.withContext(BOUND, work),
      plain: () => log(MESSAGE),
      flat: (n) => log(MESSAGE, flat(n)),
      nested: (n) => log(MESSAGE, nested(n)),
      error: () => log('failed', error),
      errorLevel: () => log.error('failed', error),
      child: (n) => child(MESSAGE, { n }),
      interpolation: (n) => log('%user fetched %count items', { user: 'ann', count: n }),
      redaction: (n) => log(MESSAGE, secret(n)),
      context: (n) => log(MESSAGE, { n }),
      newChild: (n) => log.child({ requestId: n })(MESSAGE),
    };
  },

  pino(file, name, destination) {
    const storage = new AsyncLocalStorage();
    const mixin = name === 'context' && (() => ({ ...storage.getStore() }));
    const { log, close } = pinoTo(file, { ...destination, redact: name === 'redaction', mixin });
    const child = log.child(BOUND);
    return {
      close,
      within: (work) => storage.run(BOUND, work),
      plain: () => log.info(MESSAGE),
      flat: (n) => log.info(flat(n), MESSAGE),
      nested: (n) => log.info(nested(n), MESSAGE),
      error: () => log.info({ err: error }, 'failed'),
      errorLevel: () => log.error({ err: error }, 'failed'),
      child: (n) => child.info({ n }, MESSAGE),
      interpolation: (n) => log.info({ user: 'ann', count: n }, '%s fetched %d items', 'ann', n),
      redaction: (n) => log.info(secret(n), MESSAGE),
      context: (n) => log.info({ n }, MESSAGE),
      newChild: (n) => log.child({ requestId: n }).info(MESSAGE),
    };
  },

  // A case that a contender lacks, such as redaction in these two, is left out of its column.
  winston(file) {
    const { createLogger, format, transports } = require('winston');
    const stream = require('node:fs').createWriteStream(file);
    const transport = new transports.Stream({ stream });
    const log = createLogger({
      format: format.combine(format.timestamp(), format.json()),
      transports: [transport],
    }).child({ name: 'app' });
    const child = log.child(BOUND);
    const failure = () => ({
      error: { name: error.name, message: error.message, stack: error.stack, code: error.code },
    });
    return {
      close: () => new Promise((resolve) => setImmediate(() => stream.end(resolve))),
      plain: () => log.info(MESSAGE),
      flat: (n) => log.info(MESSAGE, flat(n)),
      nested: (n) => log.info(MESSAGE, nested(n)),
      error: () => log.info('failed', failure()),
      errorLevel: () => log.error('failed', failure()),
      child: (n) => child.info(MESSAGE, { n }),
      interpolation: (n) => log.info(`ann fetched ${n} items`, { user: 'ann', count: n }),
      newChild: (n) => log.child({ requestId: n }).info(MESSAGE),
    };
  },

  async logtape(file, name) {
    const logtape = require('@logtape/logtape');
    const { getStreamFileSink } = require('@logtape/file');
    // Its other file sink calls fsync, and is many times slower.
    await logtape.configure({
      sinks: { file: getStreamFileSink(file, { formatter: logtape.jsonLinesFormatter }) },
      loggers: [
        { category: 'app', lowestLevel: 'info', sinks: ['file'] },
        { category: ['logtape', 'meta'], sinks: [] },
      ],
      ...(name === 'context' && { contextLocalStorage: new AsyncLocalStorage() }),
    });
    const log = logtape.getLogger('app');
    const child = log.with(BOUND);
    return {
      close: logtape.reset,
      within: (work) => logtape.withContext(BOUND, work),
      plain: () => log.info(MESSAGE),
      flat: (n) => log.info(MESSAGE, flat(n)),
      nested: (n) => log.info(MESSAGE, nested(n)),
      error: () => log.info('failed', { error }),
      errorLevel: () => log.error('failed', { error }),
      child: (n) => child.info(MESSAGE, { n }),
      interpolation: (n) => log.info('{user} fetched {count} items', { user: 'ann', count: n }),
      context: (n) => log.info(MESSAGE, { n }),
      newChild: (n) => log.with({ requestId: n }).info(MESSAGE),
    };
  },

  // The floor: a template string into Cologne's own file writer. It builds no record and escapes nothing.
  floor(file, name) {
    const { Loggers } = require('cologne');
    const logger = new Loggers.File({
      file,
      sync: name === 'through',
      formatter: { format: ({ line }) => line },
    });
    const write = (rest) => {
      const line = `{"_timestamp":"${Date.now()}000000","_cologneLog":"2.0.0","_from":"app","_level":6,"_levelString":"info","message":"${MESSAGE}"${rest}}`;
      logger.log({ _level: 6, line });
    };
    return {
      close: () => logger.close(),
      plain: () => write(''),
      flat(n) {
        const { method, url, status, bytes, cached } = flat(n);
        write(`,"method":"${method}","url":"${url}","status":${status},"bytes":${bytes},"cached":${cached}`);
      },
    };
  },
};
