import { NetworkLogger } from '../delivery/logger.js';
import { type HttpOptions, httpTransport } from '../http/json.js';
import { type OtlpOptions, otlpTransport } from '../http/otlp.js';
import { type SocketIoOptions, socketIoTransport } from '../socket-io/transport.js';
import { browserPlatform } from './http.js';
import { pageLifetime } from './lifetime.js';

export class HttpLogger extends NetworkLogger {
  constructor(options: HttpOptions) {
    super(httpTransport(browserPlatform, options), options, pageLifetime);
  }
}

export class OtlpLogger extends NetworkLogger {
  constructor(options: OtlpOptions = {}) {
    super(...otlpTransport(browserPlatform, options), pageLifetime);
  }
}

export class SocketIoLogger extends NetworkLogger {
  constructor(options: SocketIoOptions) {
    super(socketIoTransport(options), options, pageLifetime);
  }
}

// These exist so that code shared with Node can import them.
const needsNode = (name: string) =>
  class {
    constructor() {
      throw new Error(`cologne: ${name} needs Node; a browser has HttpLogger, OtlpLogger and SocketIoLogger`);
    }
  };

export const GelfLogger = /* @__PURE__ */ needsNode('GelfLogger');
export const SyslogLogger = /* @__PURE__ */ needsNode('SyslogLogger');
