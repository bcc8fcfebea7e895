/** The version of `spec/process-logging.md` that Cologne follows. */
export const PROTOCOL_VERSION = '1.2.0';
