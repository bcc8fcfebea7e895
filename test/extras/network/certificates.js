import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../support/index.js';

/** A new authority, and certificates from it for 127.0.0.1 and for a client. Needs `openssl`. */
export function certificates() {
  const folder = scratch();
  const path = (name) => join(folder, name);
  const issue = (name, flags) => {
    const common = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${name}`;
    const args = `${common} -keyout ${name}.key -out ${name}.pem ${flags}`.trim().split(' ');
    execFileSync('openssl', args, { cwd: folder, stdio: 'pipe' });
    return { cert: readFileSync(path(`${name}.pem`)), key: readFileSync(path(`${name}.key`)) };
  };
  const signed = '-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE';
  return {
    path,
    ca: issue('ca', '').cert,
    server: issue('server', `${signed} -addext subjectAltName=IP:127.0.0.1`),
    client: issue('client', signed),
  };
}
