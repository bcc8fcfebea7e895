// An application. This line comes before any library is loaded.
process.logging = require('cologne');

const inventory = require('./inventory/index.cjs');

const cologne = process.logging;
const log = cologne('shop');
cologne.configure({ redact: ['password'] });

async function order(item, count) {
  try {
    await inventory.reserve(item, count);
    log.notice('order placed');
  } catch (cause) {
    log.error(new Error('order failed', { cause }));
  }
}

async function main() {
  log('connected to %db.host', { db: { host: 'localhost', user: 'shop', password: 'hunter2' } });
  // The order's id reaches the library's records too.
  await cologne.withContext({ order: 1 }, () => order('bergamot', 9));
  await cologne.withContext({ order: 2 }, () => order('neroli', 3));
}

main();
