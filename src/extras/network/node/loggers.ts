import { NetworkLogger } from '../delivery/logger.js';
import { type HttpOptions, httpTransport } from '../http/json.js';
import { type OtlpOptions, otlpTransport } from '../http/otlp.js';
import { type SocketIoOptions, socketIoTransport } from '../socket-io/transport.js';
import { type GelfOptions, gelfTransport } from './gelf.js';
import { nodePlatform } from './http.js';
import { processLifetime } from './lifetime.js';
import { type SyslogOptions, syslogTransport } from './syslog.js';

/** Posts batches of records as JSON lines or as an array. */
export class HttpLogger extends NetworkLogger {
  constructor(options: HttpOptions) {
    super(httpTransport(nodePlatform, options), options, processLifetime);
  }
}

/** Sends records to an OpenTelemetry collector, by OTLP/HTTP in JSON. */
export class OtlpLogger extends NetworkLogger {
  constructor(options: OtlpOptions = {}) {
    super(...otlpTransport(nodePlatform, options), processLifetime);
  }
}

/** Emits `log` with arrays of records on the application's Socket.IO socket. */
export class SocketIoLogger extends NetworkLogger {
  constructor(options: SocketIoOptions) {
    super(socketIoTransport(options), options, processLifetime);
  }
}

/** Sends GELF 1.1 over UDP, TCP or TLS. Node only. */
export class GelfLogger extends NetworkLogger {
  constructor(options: GelfOptions) {
    super(gelfTransport(options), options, processLifetime);
  }
}

/** Sends RFC 5424 syslog over UDP, TCP or TLS. Node only. */
export class SyslogLogger extends NetworkLogger {
  constructor(options: SyslogOptions) {
    super(syslogTransport(options), options, processLifetime);
  }
}
