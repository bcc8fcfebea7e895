export type { Counters } from '../extras/network/delivery/logger.js';
export type { DeliveryError } from '../extras/network/delivery/reporter.js';
export type { DeliveryOptions } from '../extras/network/delivery/settings.js';
export type { HttpOptions } from '../extras/network/http/json.js';
export type { OtlpOptions } from '../extras/network/http/otlp.js';
export type { GelfOptions } from '../extras/network/node/gelf.js';
export {
  GelfLogger,
  HttpLogger,
  OtlpLogger,
  SocketIoLogger,
  SyslogLogger,
} from '../extras/network/node/loggers.js';
export type { SyslogOptions } from '../extras/network/node/syslog.js';
export { type ReceiverOptions, receiveRecords } from '../extras/network/socket-io/receiver.js';
export type { SocketIoOptions } from '../extras/network/socket-io/transport.js';
