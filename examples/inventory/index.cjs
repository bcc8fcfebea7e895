// A library. It has no dependency, and has never heard of Cologne.
const log = process.logging?.('inventory');

const stock = new Map([
  ['bergamot', 12],
  ['neroli', 2],
]);

exports.reserve = async (item, count) => {
  log?.('reserving %count of %item', { item, count });
  await new Promise((resolve) => setTimeout(resolve, 5));
  const left = stock.get(item) - count;
  if (!(left >= 0))
    throw Object.assign(new RangeError(`only ${stock.get(item) ?? 0} in stock`), { code: 'E_STOCK' });
  stock.set(item, left);

  // Levels are there when the provider is a Full one, which says so with `spec`.
  const warn = process.logging?.spec ? log?.warn : log;
  if (left < 5) warn?.('%item is running low', { item, left });
};
