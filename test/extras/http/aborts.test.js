import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { connect } from 'node:net';
import { PassThrough, pipeline } from 'node:stream';
import { withRequestLog } from 'cologne/http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SERVERS, serve } from './support.js';

const fields = (request) => ({ ip: request.socket.remoteAddress });
const failure = (code) => Object.assign(new Error('the source failed'), { code });
const FAILED = { _level: 3, abortReason: 'error', error: { message: 'the source failed' } };

/** Streams a body whose source fails after its first part. */
const failingSource = (code) => (_request, response) => {
  const source = new PassThrough();
  pipeline(source, response, () => {});
  source.write('a part');
  setImmediate(() => source.destroy(failure(code)));
};
const endless = (_request, response) => {
  const source = new PassThrough();
  pipeline(source, response, () => {});
  source.write('a part');
};

/** What a server can do to a response, and the line that it gets. */
const BY_SERVER = [
  ["the body's source fails", failingSource('EIO'), FAILED],
  ['an upstream server resets its connection', failingSource('ECONNRESET'), FAILED],
  ['it is destroyed with an error', (_request, response) => response.destroy(failure()), FAILED],
  ['it is destroyed', (_request, response) => response.destroy(), { _level: 4, abortReason: 'server' }],
  [
    'its timeout listener destroys it',
    (_request, response) => response.setTimeout(5, () => response.destroy()),
    { _level: 4, abortReason: 'timeout' },
  ],
];

function expectAborted([line, ...others], expected) {
  expect(line).toMatchObject({ message: 'GET / aborted', aborted: true, ip: '127.0.0.1', ...expected });
  expect([line.error?.message, others]).toEqual([expected.error?.message, []]);
}

describe.for(Object.entries(SERVERS))('%s', ([, create]) => {
  async function begin(handle, text = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n') {
    const { address, lines } = await serve(() => create(handle, { fields }));
    const socket = connect(address).on('error', () => {});
    socket.resume().write(text);
    return { socket, lines };
  }

  test.for([
    ...BY_SERVER,
    ['its timeout passes', (_request, response) => response.setTimeout(5), { abortReason: 'timeout' }],
  ])('the line says why a response is aborted when %s', async ([, handle, expected]) => {
    expectAborted(await (await begin(handle)).lines(), expected);
  });

  test.for(['end', 'destroy', 'resetAndDestroy'])('a client that leaves by %s is the reason', async (how) => {
    const { socket, lines } = await begin(endless);
    await once(socket, 'data');
    socket[how]();
    expectAborted(await lines(), { _level: 4, abortReason: 'client', status: 200 });
  });

  test('a timeout that the application sits out is not the reason', async () => {
    const { socket, lines } = await begin((_request, response) =>
      response.setTimeout(5, () => response.write('a')),
    );
    await once(socket, 'data');
    socket.destroy();
    expectAborted(await lines(), { abortReason: 'client' });
  });

  test('the address outlives a pipeline that destroys the request', async () => {
    const handle = (request, response) => {
      const sink = new PassThrough();
      pipeline(request, sink, () => response.writeHead(400).end());
      sink.destroy(failure());
    };
    const head =
      'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/octet-stream\r\nContent-Length: 9\r\n\r\n';
    expect(await (await begin(handle, head)).lines()).toMatchObject([{ status: 400, ip: '127.0.0.1' }]);
  });
});

test("a body that does not come within the server's requestTimeout is a timeout", async () => {
  const limits = { requestTimeout: 500, connectionsCheckingInterval: 20 };
  const { open, lines } = await serve(() =>
    http.createServer(
      limits,
      withRequestLog(() => {}, { fields }),
    ),
  );
  open('/', { headers: { 'content-length': 9 } }).write('a');
  expectAborted(await lines(), { abortReason: 'timeout' });
});

describe('HTTP/2', () => {
  async function begin(handle) {
    const { address, lines } = await serve(() =>
      http2.createServer(withRequestLog(handle, { fields })).setTimeout(60_000),
    );
    const socket = connect(address);
    const session = http2
      .connect('http://127.0.0.1', { createConnection: () => socket })
      .on('error', () => {});
    onTestFinished(() => session.destroy());
    const stream = session.request({ ':path': '/' }).on('error', () => {});
    return { socket, session, stream, lines };
  }

  test('a complete response has the address', async () => {
    const { stream, lines } = await begin((_request, response) => response.end('ok'));
    stream.resume();
    expect(await lines()).toMatchObject([{ message: 'GET / 200', ip: '127.0.0.1' }]);
  });

  test.for([
    ...BY_SERVER,
    ['its session times out', (request) => request.stream.session.setTimeout(5), { abortReason: 'timeout' }],
  ])('the line says why a response is aborted when %s', async ([, handle, expected]) => {
    expectAborted(await (await begin(handle)).lines(), expected);
  });

  describe.for([
    ['being made', endless],
    ['ended but not yet sent', (_request, response) => response.end(Buffer.alloc(8 * 1024 * 1024))],
  ])('while a response is %s', ([, handle]) => {
    test.for([
      ['cancels the stream', ({ stream }) => stream.close(http2.constants.NGHTTP2_CANCEL)],
      ['fails the stream', ({ stream }) => stream.destroy(new Error('no'))],
      ['destroys the session', ({ session }) => session.destroy()],
      ['closes the connection', ({ socket }) => socket.destroy()],
      ['resets the connection', ({ socket }) => socket.resetAndDestroy()],
    ])('a client that %s is the reason', async ([, leave]) => {
      const client = await begin(handle);
      await once(client.stream, 'response');
      leave(client);
      expectAborted(await client.lines(), { _level: 4, abortReason: 'client' });
    });
  });
});
