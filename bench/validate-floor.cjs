// What `cologne validate` is measured against: reading lines and parsing them, nothing more.
const input = require('node:fs').createReadStream(process.argv[2]);
require('node:readline').createInterface({ input }).on('line', JSON.parse);
