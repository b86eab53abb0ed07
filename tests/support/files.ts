import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'out/main/cli.cjs');
export const EXAMPLE = join(ROOT, 'resources/example');

export type Files = Record<string, string | Buffer | object>;

/** Objects are written as JSON, and a file that starts with `#!` is made executable. */
export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
    );
    if (typeof content === 'string' && content.startsWith('#!')) chmodSync(path, 0o755);
  }
}

export const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

export const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** `{action: {parameter: type}}` */
export type Filters = Record<string, Record<string, string>>;

export function facet(filters: Filters, fields: object = {}, binary = 'main.mjs') {
  const intent_filters = Object.entries(filters).map(([action, parameters]) => ({
    action,
    parameters: Object.entries(parameters).map(([name, type]) => ({ name, type })),
  }));
  return { program: { binary }, facets: { 'fuchsia.module': { '@version': 2, ...fields, intent_filters } } };
}

export const urlOf = (name: string) => `fuchsia-pkg://fuchsia.com/${name}#meta/${name}.cmx`;

export function moduleFiles(name: string, filters: Filters, source: string, fields: object = {}): Files {
  return { [`${name}/meta/${name}.cmx`]: facet(filters, fields), [`${name}/main.mjs`]: source };
}

/**
 * A module that runs its "script" parameter as the body of an async function, with `module`, `intent`
 * and a `memory` that lasts as long as the process. Without a script, it says who it is and what it got.
 * Text typed into its view is run the same way.
 */
export const PUPPET = `
import { startModule } from 'storyscope/sdk';
const AsyncFunction = (async () => {}).constructor;
const memory = { received: [] };
startModule({
  onIntent(intent, module) {
    memory.received.push(intent);
    const script = intent.parameters.script?.value;
    if (script) return new AsyncFunction('module', 'intent', 'memory', script)(module, intent, memory);
    return { pid: process.pid, nth: memory.received.length, intent };
  },
  onTap: ({ value }, module) => new AsyncFunction('module', 'memory', value)(module, memory),
  onStop: (module) => memory.onStop?.(module),
});`;

export const STRING = 'com.google.fuchsia.string';

/** A puppet that declares `<name>.run`, which takes nothing, and `<name>.script`. */
export function puppet(name: string, filters: Filters = {}, fields: object = {}): Files {
  return moduleFiles(
    name,
    { [`${name}.run`]: {}, [`${name}.script`]: { script: STRING }, ...filters },
    PUPPET,
    fields,
  );
}

export const run = (name: string) => ({ action: `${name}.run` });
export const script = (name: string, body: string) => ({
  action: `${name}.script`,
  parameters: { script: { value: body } },
});

/** A zombie counts as gone: in a container, nobody may be there to collect it. */
export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Whether there is `sh`, with `#!` lines, process groups and SIGSTOP. */
export const IS_POSIX = process.platform !== 'win32';

/** `npm run soak` also runs the second variants of slow checks. */
export const IS_SOAK = Boolean(process.env.SOAK);
