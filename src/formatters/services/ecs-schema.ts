import { freeKey } from '../../record/header.js';
import { type Fields, isPlain, put } from '../../support/kinds.js';
import { keys } from './dialect.js';

// Elasticsearch refuses a whole document that has a scalar where its mapping has an object, or the reverse. To it, a
// key with dots is a path through objects.

const ENDPOINT = 'as geo nat user';

/** The field sets of ECS 9.4, which include those of 8.11, each with the objects directly inside it. */
const FIELD_SETS = {
  agent: 'build',
  client: ENDPOINT,
  cloud: 'account entity instance machine origin project service target',
  container: 'cpu disk image labels memory network security_context',
  data_stream: '',
  destination: ENDPOINT,
  device: 'model product vendor',
  dll: 'code_signature hash pe',
  dns: 'answers question',
  ecs: '',
  email: 'attachments bcc cc from reply_to sender to',
  entity: 'attributes behavior lifecycle metrics raw relationships target',
  error: '',
  event: '',
  faas: 'trigger',
  file: 'code_signature elf hash macho pe x509',
  gen_ai: 'agent operation output request response token tool usage',
  group: '',
  host: 'boot cpu disk entity geo network os risk target',
  http: 'request request.body response response.body',
  labels: '',
  log: 'file origin origin.file syslog',
  network: 'inner vlan',
  observer: 'egress geo ingress os',
  orchestrator: 'cluster entity resource',
  organization: '',
  package: '',
  process: `code_signature elf entry_leader group group_leader hash io macho parent pe previous real_group real_user
    saved_group saved_user session_leader supplemental_groups thread tty user`,
  registry: 'data',
  related: '',
  rule: '',
  server: ENDPOINT,
  service: 'entity node origin target',
  source: ENDPOINT,
  span: '',
  threat: 'enrichments feed group indicator software tactic technique',
  tls: 'client server',
  trace: '',
  transaction: '',
  url: '',
  user: 'changes effective entity group risk target',
  user_agent: 'device os',
  volume: '',
  vulnerability: 'scanner score',
};

export const OBJECTS: ReadonlySet<string> = new Set(
  Object.entries(FIELD_SETS).flatMap(([set, inner]) => [
    set,
    ...[...keys(inner)].map((key) => `${set}.${key}`),
  ]),
);

/** Of ECS's some two thousand scalars: those that we write, and those that applications tend to fill with an object. */
export const SCALARS: ReadonlySet<string> = keys(`
  @timestamp message tags ecs.version log.level log.logger log.origin.file.name log.origin.file.line trace.id span.id
  error.type error.message error.stack_trace error.code error.id event.id event.duration event.action event.type
  host.hostname host.name process.pid service.version service.name http.request.id http.request.method
  http.response.status_code url.path url.full url.query user.id user.name user.email user.roles`);

const isOrHolds = (value: unknown, test: (item: unknown) => boolean): boolean =>
  Array.isArray(value) ? value.some((item) => isOrHolds(item, test)) : test(value);

const isScalar = (value: unknown) => value !== null && value !== undefined && !isPlain(value);

/** Whether a value is of the wrong kind for its path. An array counts as its items do, and `null` fits anywhere. */
export const misfits = (path: string, value: unknown): boolean =>
  OBJECTS.has(path) ? isOrHolds(value, isScalar) : SCALARS.has(path) && isOrHolds(value, isPlain);

/** Elasticsearch's default limit on nesting. */
const MAX_DEPTH = 20;

/** Whether the dots of `key` lead through a scalar: one of ECS's, or a field beside it, which `get` reads. */
export function leadsThroughScalar(key: string, get: (key: string) => unknown, parent = ''): boolean {
  const steps = key.split('.', MAX_DEPTH);
  for (let length = 1; length < steps.length; length++) {
    const start = steps.slice(0, length).join('.');
    const path = parent + start;
    if (SCALARS.has(path) || (!OBJECTS.has(path) && isOrHolds(get(start), isScalar))) return true;
  }
  return false;
}

/** Without its dots, a key is no longer a path. */
export const withoutDots = (key: string): string => key.replaceAll('.', '_');

/** The value at `path`, with the members that misfit moved aside. It is the same value if none does. */
export function withFittingMembers(path: string, value: unknown): unknown {
  if (!OBJECTS.has(path)) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => withFittingMembers(path, item));
    return items.every((item, index) => item === value[index]) ? value : items;
  }
  if (!isPlain(value)) return value;

  const get = (key: string) => (Object.hasOwn(value, key) ? value[key] : undefined);
  const copy: Fields = {};
  let isChanged = false;
  for (const [key, member] of Object.entries(value)) {
    let free = key;
    let fitted = member;
    if (key.includes('.') && leadsThroughScalar(key, get, `${path}.`))
      free = freeKey(withoutDots(key), value, copy);
    else if (misfits(`${path}.${key}`, member)) free = freeKey(key, value, copy);
    else fitted = withFittingMembers(`${path}.${key}`, member);
    put(copy, free, fitted);
    isChanged ||= free !== key || fitted !== member;
  }
  return isChanged ? copy : value;
}
