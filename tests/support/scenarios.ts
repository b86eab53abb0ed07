import { expect } from 'vitest';
import { cli, moduleFiles, read, startHost, STRING, workspaceWith, type Files } from './harness.js';

/**
 * The module "desk". Each key is an action, or the id of a control, and its value the body of an async function.
 * That has `module`, `memory`, `show(...blocks)`, in which a string is a text, and `word`: the parameter of an
 * action whose name starts with "say", or the value of a tap.
 */
export function desk(acts: Record<string, string>): Files {
  const bodies = Object.entries(acts).map(([name, body]) => `'${name}': async (word) => { ${body} }`);
  return moduleFiles(
    'desk',
    Object.fromEntries(
      Object.keys(acts).map((name) => [name, name.startsWith('say') ? { word: STRING } : {}]),
    ),
    `import { randomUUID } from 'node:crypto';
    import { startModule } from 'storyscope/sdk';
    const memory = {};
    const show = (...blocks) => module.show(blocks.map((text) => (text.type ? text : { type: 'text', text })));
    const acts = { ${bodies.join(',\n')} };
    const module = startModule({
      onIntent: ({ action, parameters }) => acts[action](parameters.word?.value),
      onTap: ({ id, value }) => acts[id](value),
    });`,
  );
}

/** A step that sends an action to the instance "x". */
export const send = (action: string, word?: unknown) => ({
  add: { name: 'x', action, parameters: word === undefined ? undefined : { word: { value: word } } },
});

/** Scenarios by name, each as its steps or as all but its version. */
export function scenarios(named: Record<string, object>): Files {
  return Object.fromEntries(
    Object.entries(named).map(([name, given]) => [
      `${name}.scenario.yaml`,
      { version: 2, ...(Array.isArray(given) ? { steps: given } : given) },
    ]),
  );
}

export const suiteWith = (...files: Files[]) =>
  workspaceWith(Object.assign({ 'storyscope.json': {} }, ...files));

export const testIn = (root: string, ...args: string[]) => cli(['test', ...args], { cwd: root });

/** Runs `storyscope test`. For each scenario by name, its failure, or null. */
export function failuresIn(root: string, ...args: string[]) {
  const { json, stderr } = testIn(root, '--json', '--workers', '4', ...args);
  expect(json?.scenarios, stderr).toBeDefined();
  return Object.fromEntries(
    json.scenarios.map(({ name, steps }) => [name, steps.find(({ failure }) => failure)?.failure ?? null]),
  );
}

/** A host, with shorthands for one of its scenarios. */
export async function consoleFor(root: string, file = 'a.scenario.yaml') {
  const host = await startHost(root);
  const { call } = host;
  const get = (row?: number) => call('scenario.get', { file, row });
  const reach = async (state: RegExp, row?: number) => {
    await expect.poll(async () => (await get(row)).state, { timeout: 60_000 }).toMatch(state);
    return get(row);
  };
  return {
    ...host,
    file,
    get,
    reach,
    text: () => read(root, file),
    edit: (edit) => call('scenario.edit', { file, edit }),
    /** Runs it to its end, with its manual checks skipped. */
    async play(row?: number) {
      await call('scenario.runAll', { scenarios: [{ file, row }] });
      await expect.poll(async () => (await call('scenario.list', {})).suite, { timeout: 60_000 }).toBeNull();
      return get(row);
    },
  };
}
