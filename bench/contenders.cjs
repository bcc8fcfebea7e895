// Each contender opens its output and gives one function for each case, with equivalent fields.
const { AsyncLocalStorage } = require('node:async_hooks');
const { once } = require('node:events');
const { openSync, writeSync } = require('node:fs');
const work = require('./workloads.cjs');

const { BOUND, NAMES, REDACT } = work;
const MESSAGE = 'request completed';

const FLAT_CONTRACT = {
  anyOf: ['api', 'app'].map((name) => ({
    properties: {
      _from: { const: name },
      ...Object.fromEntries(
        Object.entries(work.flat(1)).map(([key, value]) => [key, { type: typeof value }]),
      ),
    },
  })),
};

/** What pino has no equal of. */
const EXTRAS = {
  onlyIn: () => ({ redact: [require('cologne/secrets').onlyIn(FLAT_CONTRACT)] }),
  secrets: () => ({ redact: require('cologne/secrets').secrets }),
  serializers: () => ({ serializers: [[class User {}, ({ id }) => id]] }),
};

/** With no file, it is left unconfigured. */
function cologneTo(file, { sync, redact, dialect, objects, extra }) {
  const cologne = require('cologne');
  process.logging = cologne;
  if (!file) return cologne;
  const formatter = dialect && new cologne.Formatters.Json({ dialect });
  const logger = objects ? { log() {} } : new cologne.Loggers.File({ file, sync, formatter });
  cologne.configure({ loggers: [logger], redact: redact ? REDACT : [], ...EXTRAS[extra]?.() });
  return cologne;
}

/** The fastest that pino can go: it joins lines, and writes them 64 kB at a time. Nothing survives a crash. */
function batchingWriter(file) {
  const fd = openSync(file, 'a');
  let text = '';
  const flush = () => {
    writeSync(fd, text);
    text = '';
  };
  return {
    write(line) {
      text += line;
      if (text.length >= 65_536) flush();
    },
    flush,
  };
}

function pinoTo(file, { sync, minLength, batching, redact, mixin }) {
  const pino = require('pino');
  if (!file) return { log: sync ? pino(pino.destination({ sync })) : pino(), close() {} };
  const destination = batching ? batchingWriter(file) : pino.destination({ dest: file, sync, minLength });
  const options = { base: null, ...(redact && { redact: REDACT }), ...(mixin && { mixin }) };
  const close = batching ? destination.flush : () => once(destination.end() ?? destination, 'close');
  return { log: pino(options, destination), close };
}

exports.cologneTo = cologneTo;
exports.pinoTo = pinoTo;

exports.contenders = {
  cologne(file, name, options) {
    const cologne = cologneTo(file, { ...options, redact: name === 'redaction' });
    const { size = 1 } = options;
    const log = process.logging('app');
    const child = log.child(BOUND);
    return {
      close: cologne.close,
      within: (run) => cologne.withContext(BOUND, run),
      plain: (n) => log(work.text(n)),
      flat: (n) => log(MESSAGE, work.flat(n)),
      child: (n) => child(MESSAGE, work.small(n)),
      interpolation: (n) => log('%user fetched %count items', { user: work.user(n), count: n }),
      redaction: (n) => log(MESSAGE, work.secret(n)),
      context: (n) => log(MESSAGE, work.small(n)),
      nested: (n) => log(MESSAGE, work.nested(n)),
      error: (n) => log.warn('failed', work.error(n)),
      errorLevel: (n) => log.error('failed', work.error(n)),
      program: work.program((log, message, fields) => `${log}(${message}, ${fields})`)(
        NAMES.map(process.logging),
      ),
      request: (n) => log(MESSAGE, work.request(n)),
      document: (n) => log(MESSAGE, work.document(n)),
      newChild: (n) => log.child({ requestId: `r-${n}` })(MESSAGE),
      tiny: (n) => log(MESSAGE, work.tiny(n)),
      manifest: (n) => log(MESSAGE, work.manifest(n)),
      numbers: (n) => log(MESSAGE, work.numbers(n)),
      percent: (n) => log(work.percent(n, size), work.small(n)),
      stray: (n) => log(work.stray(n, size), work.small(n)),
      letters: (n) => log(work.letters(n, size), work.small(n)),
      escapes: (n) => log(MESSAGE, work.escapes(n, size)),
      newKeys: (n) => log(MESSAGE, work.newKeys(n, size)),
      newName: (n) => process.logging(work.name(n, size))(MESSAGE),
    };
  },

  pino(file, name, options) {
    const storage = new AsyncLocalStorage();
    const mixin = name === 'context' && (() => ({ ...storage.getStore() }));
    const { log: root, close } = pinoTo(file, { ...options, redact: name === 'redaction', mixin });
    const { size = 1 } = options;
    const log = root.child({ name: 'app' });
    const child = log.child(BOUND);
    return {
      close,
      within: (run) => storage.run(BOUND, run),
      plain: (n) => log.info(work.text(n)),
      flat: (n) => log.info(work.flat(n), MESSAGE),
      child: (n) => child.info(work.small(n), MESSAGE),
      interpolation: (n) =>
        log.info({ user: work.user(n), count: n }, '%s fetched %d items', work.user(n), n),
      redaction: (n) => log.info(work.secret(n), MESSAGE),
      context: (n) => log.info(work.small(n), MESSAGE),
      nested: (n) => log.info(work.nested(n), MESSAGE),
      error: (n) => log.warn({ err: work.error(n) }, 'failed'),
      errorLevel: (n) => log.error({ err: work.error(n) }, 'failed'),
      program: work.program((log, message, fields) => `${log}.info(${fields}, ${message})`)(
        NAMES.map((name) => root.child({ name })),
      ),
      request: (n) => log.info(work.request(n), MESSAGE),
      document: (n) => log.info(work.document(n), MESSAGE),
      newChild: (n) => log.child({ requestId: `r-${n}` }).info(MESSAGE),
      tiny: (n) => log.info(work.tiny(n), MESSAGE),
      manifest: (n) => log.info(work.manifest(n), MESSAGE),
      numbers: (n) => log.info(work.numbers(n), MESSAGE),
      percent: (n) => log.info(work.small(n), work.percent(n, size)),
      stray: (n) => log.info(work.small(n), work.stray(n, size)),
      letters: (n) => log.info(work.small(n), work.letters(n, size)),
      escapes: (n) => log.info(work.escapes(n, size), MESSAGE),
      newKeys: (n) => log.info(work.newKeys(n, size), MESSAGE),
      newName: (n) => root.child({ name: work.name(n, size) }).info(MESSAGE),
    };
  },
};
