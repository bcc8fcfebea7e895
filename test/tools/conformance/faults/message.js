import {
  faulty,
  isPlain,
  withArguments,
  withChild,
  withContext,
  withEach,
  withLog,
  withRecord,
  withValues,
} from './means.js';

export const message = {
  'FULL-15': {
    'a lone message that is formatted': () => faulty({ call: (real, args) => real(...args, {}) }),
    'only %% read in a lone message': () =>
      faulty({
        call: (real, [first, ...rest]) =>
          real(rest.length > 0 ? first : first.replaceAll('%%', '%'), ...rest),
      }),
    "a child's fields filled in": () =>
      withRecord((record) => ({ message: record.message.replace('%a ', record.a ? `${record.a} ` : '%a ') })),
  },
  'FULL-16': {
    'a long path left as typed': () =>
      withContext((message, context) => [message.replace(/%(?=\w+\.\w+\.)/g, '%%'), context]),
    'names of ASCII alone': () =>
      withArguments((message, ...rest) => [message.replace(/%(?=\w*[^ -~])/g, '%%'), ...rest]),
    'a falsy value taken for a missing one': () =>
      withContext((message, context) => [
        message,
        Object.fromEntries(Object.entries(context).filter(([, value]) => value)),
      ]),
  },
  'FULL-17': {
    'the shorter name winning': () =>
      withContext((message, context) => [
        message,
        'content' in context ? { content: context.content } : context,
      ]),
    'a path winning over a key with a dot': () =>
      withContext((message, { 'a.b': _, ...context }) => [message, context]),
    'a key that needs a space after it': () =>
      withArguments((message, ...rest) => [message.replace(/(%\w+)-(\w+)$/, '$1%%-$2'), ...rest]),
  },
  'FULL-18': {
    'a doubled percent sign left as typed': () =>
      withArguments((message, ...rest) => [message.replaceAll('%%', '%%%%'), ...rest]),
    'a name read after %%': () =>
      withArguments((message, ...rest) => [message.replace(/%%(?=\w)/, '%%%'), ...rest]),
    '%% only beside a placeholder': () =>
      withArguments((message, ...rest) => (/%\w/.test(message) ? [message, ...rest] : [message])),
  },
  'FULL-19': {
    'a name found on Object.prototype': () =>
      withContext((message, context) => [message.replace('%constructor', `${context.constructor}`), context]),
    'an unknown name read as undefined': () =>
      withContext((message, context) => [message, { nobody: undefined, ...context }]),
    'a path that leads nowhere cut short': () =>
      withArguments((message, ...rest) => [message.replace('%user.name', '%user'), ...rest]),
  },
  'FULL-20': {
    'two passes of substitution': () =>
      withContext((message, context) => [
        message.replace(/%(\w+)(?= |$)/g, (all, key) => (Object.hasOwn(context, key) ? context[key] : all)),
        context,
      ]),
    '%% in a value read again': () =>
      withRecord((record) => ({ message: record.message.replaceAll('%%', '%') })),
    'names read in a printf value': () =>
      withRecord((record) => ({ message: record.message.replace('%who', record.who) })),
  },
  'FULL-21': {
    'an integer that keeps its fraction': () =>
      withArguments((message, ...rest) => [message.replace(/%i\b/, '%d'), ...rest]),
    '%d that drops a fraction': () =>
      withArguments((message, ...rest) => [message.replace(/^%d/, '%i'), ...rest]),
    '%j that leaves a string bare': () =>
      withArguments((message, ...rest) => [message.replace('%j', '%s'), ...rest]),
  },
  'FULL-22': {
    'a long name that takes the context': () =>
      withContext((message, context) => [
        'status' in context ? message : message.replace('%status', '%s'),
        context,
      ]),
    'a long name that takes a function': () =>
      withArguments((message, ...rest) => [
        typeof rest[0] === 'function' ? message.replace('%status', '%s') : message,
        ...rest,
      ]),
    '%job read as %j': () => withArguments((message, ...rest) => [message.replace('%job', '%j ob'), ...rest]),
  },
  'FULL-23': {
    'an appended undefined': () =>
      withArguments((...args) => args.map((arg) => (arg === undefined ? 'undefined' : arg))),
    'falsy values dropped': () => withEach((arg) => arg || undefined),
    'only the first context read': () =>
      withArguments((message, ...rest) => [
        message,
        ...rest.filter((arg, index) => index === 0 || !isPlain(arg)),
      ]),
  },
  'FULL-27': {
    "a letter that finds an instance's key": () =>
      withArguments((message, ...rest) => [
        message,
        ...rest.map((arg) => (arg.s && !isPlain(arg) ? { ...arg } : arg)),
      ]),
    "a letter that prefers a context's key": () =>
      withArguments((message, ...rest) => [
        message.replace(/%d\b/, (typed) => rest.find((arg) => arg.d)?.d ?? typed),
        ...rest,
      ]),
    'a letter that takes a named context': () =>
      withArguments((message, ...rest) =>
        message.startsWith('%name') ? [`%${message}`, ...rest] : [message, ...rest],
      ),
    'a function for %s that is called': () => withEach((arg) => (typeof arg === 'function' ? arg() : arg)),
  },
  'FULL-28': {
    'a dotted key only before a space': () =>
      withArguments((message, ...rest) => [message.replace(/%(?=\w+\.\w+,)/, '%%'), ...rest]),
    'a hyphen that always ends a name': () =>
      withContext((message, { 'content-type': _, ...context }) => [message, context]),
    'a key that ends inside a word': () =>
      withArguments((message, ...rest) => [message.replace('%http.methods', '%http.method%%s'), ...rest]),
  },
  'FULL-29': {
    'a Date that vanishes': () => withEach((arg) => (arg instanceof Date ? undefined : arg)),
    'an array of another realm taken for an instance': () =>
      withEach((arg) => (Array.isArray(arg) && arg.constructor !== Array ? '[Array]' : arg)),
    'an instance that leaves no mark': () =>
      withRecord((record) => ({ message: record.message.replace(/ \[[A-Z]\w+]/, '') })),
  },
  'FULL-30': {
    "pino's order not known": () =>
      faulty({
        call: (real, [first, ...rest]) =>
          isPlain(first) ? real(JSON.stringify(first), first, ...rest) : real(first, ...rest),
      }),
    'an array joined by commas': () =>
      faulty({ call: (real, [first, ...rest]) => real(Array.isArray(first) ? `${first}` : first, ...rest) }),
    "an object's message that is filled in": () =>
      faulty({
        call: (real, [first, ...rest]) =>
          isPlain(first) && first.a && first.message
            ? real(first.message, { a: first.a })
            : real(first, ...rest),
      }),
  },
  'FULL-31': {
    "an Error's text read as a template": () =>
      faulty({
        call: (real, [first, ...rest]) =>
          first instanceof Error ? real(first.message, ...rest, first) : real(first, ...rest),
      }),
    'the last Error winning': () =>
      withRecord((record) => record.error_?.stack && { error: record.error_, error_: record.error }),
    'a field named error overwritten': () =>
      withRecord((record) => typeof record.error_ === 'string' && { error_: undefined }),
  },
  'FULL-32': {
    'undefined as an empty message': () =>
      faulty({ call: (real, [first, ...rest]) => real(first ?? '', ...rest) }),
    'undefined skipped by a letter': () =>
      withArguments((message, ...rest) => [message, ...rest.filter((arg) => arg !== undefined)]),
    'a name whose value is undefined left as typed': () =>
      withEach((arg) => (isPlain(arg) ? JSON.parse(JSON.stringify(arg)) : arg)),
  },
  'FULL-33': {
    'a dotted name kept flat': () =>
      withRecord((record) => record.options && { options: undefined, 'options.port': record.options.port }),
    'the whole first object kept': () =>
      withArguments((message, ...rest) => [message, ...rest, { options: rest[0].options }]),
    'getters missed': () => withEach((arg) => Object.assign(new (class Copy {})(), arg)),
  },
  'FULL-34': {
    'an instance that leaves no mark': () => withRecord(() => ({ '…': undefined })),
    'a Map that gives its entries': () =>
      withChild((child, first, second) =>
        child(first instanceof Map ? Object.fromEntries(first) : first, second),
      ),
    'fields that are read at each call': () =>
      withLog((log) => ({
        child:
          (fields) =>
          (...args) =>
            log.child(fields)(...args),
      })),
  },
  'FULL-35': {
    'a Date in local words': () => withValues((value) => (value instanceof Date ? `${value}` : value)),
    'JSON with spaces': () => withRecord((record) => ({ message: record.message.replaceAll('":', '": ') })),
    'a bigint through Number': () => withEach((arg) => (typeof arg === 'bigint' ? Number(arg) : arg)),
  },
  'FULL-36': {
    "the child's value kept beside the call's": () =>
      withRecord((record) => record.message_ === 'call' && { message__: 'child' }),
    "a child's key renamed when the child is made": () =>
      withChild((child, first, second) =>
        child('message' in first ? { message_: first.message } : first, second),
      ),
    "a call's key renamed before the child's are known": () =>
      withContext((message, { message: own, ...context }) => [message, { message_: own, ...context }]),
  },
  'FULL-37': {
    "a child's fields not searched": () =>
      withArguments((message, ...rest) => [message.replace('%id took', '%%id took'), ...rest]),
    "a child's field that wins over the call's": () =>
      withRecord(({ message }) => message === 'call' && { message: 'child' }),
    'the header searched too': () =>
      withRecord(({ message, _level }) => ({ message: message.replace('%_level', _level) })),
  },
  'FULL-38': {
    'a string that becomes NaN': () =>
      withArguments((message, ...rest) => [message.replace('%file', '%f ile'), ...rest]),
    'a string that only starts with a number': () =>
      withEach((arg) => (typeof arg === 'string' && Number.parseFloat(arg)) || arg),
    "a longer name that takes a letter's value": () =>
      withArguments((message, ...rest) => [message, ...rest, ...(message.includes(': %s') ? [''] : [])]),
  },
  'FULL-39': {
    'an Error reduced to its text': () => withEach((arg) => (arg instanceof Error ? `${arg}` : arg)),
    'an Error kept for %s alone': () =>
      withArguments((message, ...rest) => [
        message,
        ...rest.map((arg) => (message.includes('%o') ? `${arg}` : arg)),
      ]),
    'the Error that is left over winning': () =>
      withRecord(({ error, error_ }) => error_?.stack && { error: error_, error_: error }),
  },
  'FULL-40': {
    'an encoded byte that takes a number': () =>
      withArguments((message, ...rest) => [message.replace('%d0%', '%d0 %'), ...rest]),
    'any two hexadecimal digits taken for a byte': () =>
      withArguments((message, ...rest) => [message.replace(/%(?=db )/, '%%'), ...rest]),
    "an argument's key missed in encoded text": () =>
      withArguments((message, ...rest) => [message.replace(/%(?=4\d)/, '%%'), ...rest]),
  },
};
