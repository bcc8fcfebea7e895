// Prints the tables of docs/performance.md. Arguments pick parts or cases: `npm run bench -- flat start`.
import { cpus } from 'node:os';
import { NODES, table } from './harness.js';
import { http } from './http.js';
import { others } from './others.js';
import { throughput } from './throughput.js';

const names = process.argv.slice(2);
const wanted = (name) => names.length === 0 || names.includes(name);

console.log(`Node ${process.versions.node}, ${process.platform}, ${cpus().length} × ${cpus()[0].model}`);
table('times as many records as pino', ...NODES.map(({ version }) => `Node ${version}`));
await throughput(wanted);
if (wanted('http')) await http();
await others(wanted);
