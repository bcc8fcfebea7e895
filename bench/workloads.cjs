// What is logged. Each function makes the values of call number `n` anew, as a program does: strings are built at
// run time, some of them are not ASCII, and numbers have fractions.
// V8 has quicker ways for text that is all ASCII, so `ASCII=1` turns every other character into a letter.
const local = (text) => (process.env.ASCII ? text.replace(/[^\0-\x7f]/g, 'x') : text);
// Parsing gives the narrow form of a string, which `replace` may not.
const parsed = (value) => JSON.parse(Buffer.from(local(JSON.stringify(value))).toString());
const USERS = parsed(['ann', 'Jürgen Weiß', 'bob', 'Zoë', 'carol', '山田太郎', 'dave', 'erin']);
const [COFFEE, CITY] = parsed(['café-250g', 'Köln']);
const user = (n) => USERS[n & 7];
const ms = (n) => (n % 9973) / 100;

exports.BOUND = parsed({
  requestId: crypto.randomUUID(),
  userId: 4711,
  region: 'eu-west',
  tenant: 'Müller & Söhne',
});
exports.REDACT = ['user.password', 'token'];
exports.user = user;
exports.text = (n) => `order ${n} was placed by ${user(n)}`;
exports.flat = (n) => ({
  method: 'GET',
  url: `/api/users/${n}`,
  status: 200,
  user: user(n),
  durationMs: ms(n),
});
exports.small = (n) => ({ item: `sku-${n}`, count: n & 15 });
exports.secret = (n) => ({
  user: { id: n, name: user(n), password: 'hunter2' },
  token: `t-${n}`,
  status: 200,
});

exports.nested = (n) => ({
  order: {
    id: `o-${n}`,
    customer: { id: n, name: user(n) },
    items: [
      { sku: `a-${n & 1023}`, count: 2, price: 19.99 },
      { sku: COFFEE, count: 1, price: ms(n) },
    ],
  },
});

/** Many brackets and little text, which is where the engine's own `JSON.stringify` is at its best. */
exports.tiny = (n) => ({
  basket: {
    no: n,
    lines: [
      { art: 'x', q: 1 },
      { art: 'y', q: n & 7 },
    ],
  },
});

exports.request = (n) => ({
  method: 'POST',
  url: `/api/orders/${n}?expand=items`,
  at: new Date(1_700_000_000_000 + n),
  headers: {
    host: 'shop.example.com',
    'user-agent':
      'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36',
    accept: 'application/json, text/plain, */*',
    'accept-language': 'de-DE,de;q=0.9,en;q=0.8',
    'content-type': 'application/json',
    'if-none-match': `W/"${n}-5d41402a"`,
    'x-request-id': `c0ffee00-1234-4abc-8def-${100_000_000_000 + n}`,
  },
});

// About 4 kB, parsed as a response would be.
const products = parsed(
  Array.from({ length: 16 }, (_, id) => ({
    id: 100_000 + id,
    title: `Eau de Cologne № ${id}`,
    description:
      'Bergamot, neroli and a little rosemary, as it has been made in Köln for three hundred years.',
    price: 12.5 + id,
    inStock: id % 3 > 0,
    tags: ['citrus', 'classic', 'gift'],
    size: { ml: 100, grams: 240.5 },
  })),
);
exports.document = (n) => ({ page: n, cursor: `c-${n}`, products });

/** Some hundred short strings. */
const manifest = require('pino/package.json');
exports.manifest = (n) => ({ n, manifest });

// There are more numbers than V8 keeps the text of.
const series = Array.from({ length: 256 }, (_, row) =>
  Array.from({ length: 200 }, (_, at) => Math.sin(row * 200 + at) * 1000),
);
exports.numbers = (n) => ({ n, series: series[n & 255] });

// A client chooses these texts, so each is also logged at ten times its usual size.
const search = encodeURIComponent(`eau de ${CITY}, 4711 / 100`);
exports.percent = (n, size) => `GET /search?page=${n}&q=${search.repeat(size)} is slow`;
exports.stray = (n, size) => `query ${n}: name like '${'%eau% de %x'.repeat(size)}'`;
exports.letters = (n, size) => `${n} ${'%d'.repeat(6 * size)}`;
const quoted = `${JSON.stringify({ path: 'C:\\Users\\ann', note: `one\ntwo\t"${CITY}"` })}\n\x1b[0m`;
exports.escapes = (n, size) => ({ body: `${n}${quoted.repeat(size)}` });
exports.newKeys = (n, size) => {
  const query = {};
  for (let at = 0; at < 3 * size; at++) query[`filter-${n}-${at}`] = 'on';
  return { query };
};
exports.name = (n, size) => `tenant:${`${n}-`.padEnd(24 * size, 'x')}`;

// Making an Error costs more than logging it, and the same for every logger. So they are made beforehand.
const fail = (depth, n) =>
  depth > 0
    ? fail(depth - 1, n)
    : Object.assign(new Error(`connect ECONNREFUSED 10.0.0.${n}:5432`), { code: 'ECONNREFUSED', port: 5432 });
const errors = Array.from({ length: 64 }, (_, n) => fail(12, n));
exports.error = (n) => errors[n & 63];

/** The source of 60 call sites under 12 names. Each has a message and a shape of its own. */
exports.program = (call) => {
  const values = ['n', 'user(n)', 'ms(n)', '"id-" + n', 'n % 2 === 0', '"pending"', '{ id: n, kind: "a" }'];
  const sites = Array.from({ length: 60 }, (_, site) => {
    const fields = Array.from(
      { length: 2 + (site % 4) },
      (_, at) => `key${site}_${at}: ${values[(site + at * 3) % 7]}`,
    );
    return `(n) => ${call(`logs[${site % 12}]`, `"step ${site} of the job is done"`, `{ ${fields} }`)}`;
  });
  return (logs) => {
    const calls = new Function('logs', 'user', 'ms', `return [${sites}]`)(logs, user, ms);
    return (n) => calls[n % 60](n);
  };
};
exports.NAMES = Array.from({ length: 12 }, (_, index) => `app:module${index}`);
