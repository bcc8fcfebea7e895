// The shop's next version makes two mistakes: the order's id has become a string, and an address is logged.
const cologne = require('cologne');
const { onlyIn } = require('cologne/secrets');

if (process.env.NODE_ENV === 'production')
  cologne.configure({ redact: [onlyIn(require('../logs.schema.json'))] });

cologne('shop').notice('order placed', { order: '3', email: 'ann@example.com' });
