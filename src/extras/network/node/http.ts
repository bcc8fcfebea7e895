import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { hostname } from 'node:os';
import { promisify } from 'node:util';
import { gzipSync, gzip as gzipWithCallback } from 'node:zlib';
import { PACKAGE_VERSION } from '../../../generated/constants.js';
import { isSuccess } from '../http/answer.js';
import type { Answer, Platform } from '../http/platform.js';
import { givenOptions, secureOptions, socketError } from './security.js';

const compress = promisify(gzipWithCallback);
const MAX_ANSWER = 1_000_000;

function readAnswer(response: http.IncomingMessage, signal: AbortSignal): Promise<Answer> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    response.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_ANSWER) response.destroy();
    });
    // The status is the collector's word, also when the body after it breaks off or never ends.
    const end = () =>
      resolve({
        status: response.statusCode ?? 0,
        retryAfter: response.headers['retry-after'],
        body: Buffer.concat(chunks),
      });
    response.on('error', () => {}).on('close', end);
    signal.addEventListener('abort', end);
  });
}

/** A collector may answer before it has read the body. A write left under way would hold the process. */
async function endUpload(request: http.ClientRequest, answer: Answer, signal: AbortSignal): Promise<Answer> {
  if (request.writableFinished || request.destroyed) return answer;
  if (isSuccess(answer)) {
    await new Promise((resolve) => request.on('finish', resolve).on('close', resolve));
    signal.throwIfAborted();
  } else request.destroy();
  return answer;
}

function exchange(
  url: URL,
  options: http.RequestOptions & { signal: AbortSignal },
  body: Buffer,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const { signal } = options;
    let answered = false;
    const request = (url.protocol === 'https:' ? https : http).request(url, options, (response) => {
      answered = true;
      resolve(readAnswer(response, signal).then((answer) => endUpload(request, answer, signal)));
    });
    request.on('socket', (socket) => socket.unref());
    request.on('error', (error: NodeJS.ErrnoException) => {
      if (answered) return;
      // The server closed an idle connection just as it was used again. That is no outage.
      if (request.reusedSocket && error.code === 'ECONNRESET') resolve(exchange(url, options, body));
      else reject(socketError(error));
    });
    request.end(body);
  });
}

/** Uses `node:http`: with `fetch`, neither certificates could be set nor a socket kept from holding the process. */
export const nodePlatform: Platform = {
  connect(url, gzip, tls) {
    const secure = url.protocol === 'https:';
    const { Agent, globalAgent } = secure ? https : http;
    // Set where Node was told to use the proxy variables, as by `NODE_USE_ENV_PROXY=1`.
    const { proxyEnv } = (globalAgent as { options?: { proxyEnv?: NodeJS.ProcessEnv } }).options ?? {};
    const agent = new Agent({ keepAlive: true, ...{ proxyEnv }, ...secureOptions(secure, tls) });
    const headersOf = (body: Buffer, given: Record<string, string>) => ({
      'user-agent': `cologne/${PACKAGE_VERSION}`,
      ...given,
      ...(gzip && { 'content-encoding': 'gzip' }),
      'content-length': body.length,
    });
    return {
      async post(text, given, signal) {
        const body = gzip ? await compress(text) : Buffer.from(text);
        signal.throwIfAborted();
        return exchange(url, { method: 'POST', agent, headers: headersOf(body, given), signal }, body);
      },
      pack(text, given) {
        const body = gzip ? gzipSync(text) : Buffer.from(text);
        return {
          kind: 'http',
          url: url.href,
          headers: headersOf(body, given),
          body,
          tls: secure ? givenOptions(tls) : undefined,
          proxyEnv: proxyEnv && { ...proxyEnv },
        };
      },
      close: () => agent.destroy(),
    };
  },
  resource: () => ({
    'service.name': 'unknown_service:node',
    'host.name': hostname(),
    'telemetry.sdk.language': 'nodejs',
  }),
  readFile: (path) => readFileSync(path),
};
