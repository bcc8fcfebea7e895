export {
  GelfLogger,
  HttpLogger,
  OtlpLogger,
  SocketIoLogger,
  SyslogLogger,
} from '../network/browser/loggers.js';
export { receiveRecords } from '../network/socket-io/receiver.js';
