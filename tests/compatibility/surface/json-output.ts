// What the commands print with --json. No schema describes it, so one is inferred from real runs.
import { cli, read, serve, workspaceWith, writeFiles } from '../../support/harness.js';
import type { Release } from '../releases.js';
import { breaksByName } from './records.js';
import { schemaBreaks } from './schema-breaks.js';

/** Commands to run in order in a release's workspace, with a host up, and files for them to work on. */
export interface Runs {
  files: Record<string, string>;
  commands: Record<string, string[]>;
}

const typeOf = (value: unknown) => {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return typeof value;
};

/** The narrowest schema, in types and members, that all the samples meet. */
function infer(samples: unknown[]) {
  const anyOf = [...new Set(samples.map(typeOf))].sort().map((type) => {
    const alike = samples.filter((sample) => typeOf(sample) === type);
    if (type === 'array') return alike.flat().length > 0 ? { type, items: infer(alike.flat()) } : { type };
    if (type !== 'object') return { type };
    const names = [...new Set(alike.flatMap(Object.keys))];
    const valuesOf = (name: string) => alike.filter((one) => name in one).map((one) => one[name]);
    return {
      type,
      properties: Object.fromEntries(names.map((name) => [name, infer(valuesOf(name))])),
      required: names.filter((name) => valuesOf(name).length === alike.length),
    };
  });
  return anyOf.length === 1 ? anyOf[0] : { anyOf };
}

export async function runCommands(release: Release, { files, commands }: Runs) {
  const cwd = release.copyWorkspace(workspaceWith({}));
  writeFiles(cwd, files);
  const { ready } = await serve(cwd);
  const outputs = {
    serve: { exit: null, lines: [ready] },
    'bus.json': { exit: null, lines: [JSON.parse(read(cwd, '.storyscope/bus.json'))] },
  };
  for (const [name, args] of Object.entries(commands)) {
    const { status, stdout } = cli([...args, '--json'], { cwd });
    const lines = stdout.split('\n').filter(Boolean);
    outputs[name] = { exit: status, lines: lines.map((line) => JSON.parse(line)) };
  }
  return outputs;
}

export function outputSurface(outputs) {
  return Object.fromEntries(
    Object.entries(outputs).map(([name, { exit, lines }]) => [name, { exit, output: infer(lines) }]),
  );
}

export function outputBreaks(released, today) {
  return breaksByName(released, today, '', (old, current, name) => [
    ...(old.exit === current.exit ? [] : [`${name}: exits ${current.exit}, not ${old.exit}`]),
    ...schemaBreaks('read', old.output, current.output, `${name} output`),
  ]);
}
