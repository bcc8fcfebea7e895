export {
  GelfLogger,
  HttpLogger,
  OtlpLogger,
  SocketIoLogger,
  SyslogLogger,
} from '../extras/network/browser/loggers.js';
export { receiveRecords } from '../extras/network/socket-io/receiver.js';
