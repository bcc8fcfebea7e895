import { shared } from '../../../support/global.js';
import type { Platform } from '../http/platform.js';
import { refuseUnseen } from '../options.js';
import { unlessLeaving } from './lifetime.js';

// A browser refuses a `keepalive` request once those under way would hold more than this.
const keepalives = shared('keepalives', () => ({ room: 65_536 }));

const SOME_REDIRECT = 300;

const compress = (bytes: Uint8Array<ArrayBuffer>) =>
  new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();

export const browserPlatform: Platform = {
  connect(url, gzip, tls) {
    if (tls) refuseUnseen('option "tls"', 'left out in a browser, which checks certificates itself');
    return {
      async post(text, given, signal) {
        const plain = new TextEncoder().encode(text);
        const packed = gzip ? await unlessLeaving(() => compress(plain)) : undefined;
        const body = packed ?? plain;
        const headers = packed ? { ...given, 'content-encoding': 'gzip' } : given;
        const keepalive = body.byteLength <= keepalives.room;
        if (keepalive) keepalives.room -= body.byteLength;
        try {
          const response = await fetch(url, {
            method: 'POST',
            headers,
            body,
            keepalive,
            signal,
            redirect: 'manual',
          });
          return {
            // A page is not told which redirect it got.
            status: response.type === 'opaqueredirect' ? SOME_REDIRECT : response.status,
            retryAfter: response.headers.get('retry-after'),
            body: new Uint8Array(await response.arrayBuffer().catch(() => new ArrayBuffer(0))),
          };
        } catch {
          // Some browsers quote the URL, and none tells more than this.
          throw new Error('the request failed: no connection, or CORS forbids it');
        } finally {
          if (keepalive) keepalives.room += body.byteLength;
        }
      },
    };
  },
  resource: () => ({ 'service.name': 'unknown_service', 'telemetry.sdk.language': 'webjs' }),
};
