// The Python client's public names and parameters.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../../support/files.js';
import { breaksByName } from './records.js';

export const PYTHON_CLIENT = join(ROOT, 'resources/python');

export function pythonSurface(cwd = PYTHON_CLIENT) {
  const describe = join(ROOT, 'tests/compatibility/surface/describe_python.py');
  return JSON.parse(execFileSync('python3', ['-B', describe], { cwd, encoding: 'utf8' }));
}

/** A caller may give a parameter by its place or by its name, so both must hold. */
function parameterBreaks(released, today, place: string) {
  const kept = released.flatMap((old, index) => {
    const current = today.find(({ name }) => name === old.name);
    const at = `${place}(${old.name})`;
    if (!current) return `${at}: is gone`;
    if (![old.kind, 'POSITIONAL_OR_KEYWORD'].includes(current.kind)) return `${at}: is now ${current.kind}`;
    if (old.kind.startsWith('POSITIONAL') && today[index] !== current) return `${at}: has moved`;
    if (old.default === null || old.default === current.default) return [];
    return current.default === null
      ? `${at}: is now required`
      : `${at}: its default is now ${current.default}`;
  });
  const added = today
    .filter((one) => one.default === null && !one.kind.startsWith('VAR_'))
    .filter((one) => !released.some(({ name }) => name === one.name));
  return [...kept, ...added.map(({ name }) => `${place}(${name}): is new and required`)];
}

export function pythonBreaks(released, today) {
  return breaksByName(released, today, '', (old, current, name) =>
    old.kind === current.kind
      ? parameterBreaks(old.parameters ?? [], current.parameters ?? [], name)
      : `${name}: is now of the kind "${current.kind}"`,
  );
}
