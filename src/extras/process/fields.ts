import { randomUUID } from 'node:crypto';
import { readFileSync, realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, isAbsolute, join, sep } from 'node:path';
import type { Fields } from '../../support/kinds.js';
import { isPlain } from '../../support/kinds.js';
import { BOOLEAN, checkOptions, isString } from '../../support/options.js';

export interface ProcessFieldsOptions {
  /** The machine's name, as `host`. Default true. */
  host?: boolean;
  /** The id of the process, as `pid`. Default true. */
  pid?: boolean;
  /**
   * The application's version. Default: that of the nearest package.json above the main script, if it has one.
   * `true` throws if it has none, and `false` omits the field. For a script in a project's node_modules, the
   * project's package.json is used.
   */
  version?: boolean | string;
  /**
   * A random UUID for each record, as `_id`. The result is then a function and cannot be spread, so give other
   * fields in `extra`. Default false.
   */
  id?: boolean;
  /** The application's own constant fields. Default: none. */
  extra?: Fields;
}

/** The nearest package.json at or above `path`, passing over those that only set a folder's `type`. */
function manifestOf(path: string): Fields | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(path, 'package.json'), 'utf8').replace(/^\ufeff/, ''));
    if (manifest.name || manifest.version) return manifest;
  } catch {
    // Most folders have none.
  }
  return dirname(path) === path ? undefined : manifestOf(dirname(path));
}

function mainScript(): string {
  const script = process.argv[1];
  if (!script || !isAbsolute(script)) return process.cwd();
  try {
    return realpathSync(script);
  } catch {
    // `node app` runs app.js, and `argv` has the name without its ending.
    return script;
  }
}

function applicationVersion(required: boolean): string | undefined {
  const script = mainScript();
  // A script in a project's node_modules is a tool that runs the project. One with no project around it is
  // an application that was installed globally.
  const [project = script] = script.split(`${sep}node_modules${sep}`);
  const version = (manifestOf(project) ?? manifestOf(script))?.version;
  if (isString(version)) return version;
  if (!required) return undefined;
  throw new Error(
    `cologne: processFields found no package.json with a version for ${script}; give "version" as a string`,
  );
}

/** What `configure({ fields })` needs to put `host`, `pid`, `version` and, on request, `_id` on each record. */
export function processFields(options: ProcessFieldsOptions = {}): Fields | (() => Fields) {
  checkOptions('processFields', options, {
    host: BOOLEAN,
    pid: BOOLEAN,
    version: {
      test: (value) => isString(value) || typeof value === 'boolean',
      accepts: 'true, false or a string',
    },
    id: BOOLEAN,
    extra: { test: isPlain, accepts: 'a plain object' },
  });
  const { host = true, pid = true, id, extra } = options;
  const given = options.version;
  const version = isString(given) ? given : given !== false && applicationVersion(given === true);
  const fields = {
    ...(host && { host: hostname() }),
    ...(pid && { pid: process.pid }),
    ...(version && { version }),
    ...extra,
  };
  return id ? () => ({ _id: randomUUID(), ...fields }) : fields;
}
