// The installed package on the Nodes and the npm that most users have.
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { read, ROOT, workspaceWith, writeFiles } from '../support/harness.js';
import { gitUrlIn, PACKAGED, runningWith, tarballIn, usersEnv } from '../support/installing.js';
import { FEATURES, featuresResult } from '../support/typescript.js';
import { installed } from './programs.js';

const RUNTIMES = join(ROOT, 'tests/platforms/runtimes/node_modules');

/** A machine whose `node`, `npm` and `npx` are these. */
function machineWith(major: number) {
  const bin = workspaceWith({}, 'bin');
  symlinkSync(installed(`node-${major}/bin/node`), join(bin, 'node'));
  for (const name of ['npm', 'npx']) symlinkSync(join(RUNTIMES, `npm/bin/${name}-cli.js`), join(bin, name));
  return runningWith({ ...usersEnv, PATH: bin + delimiter + usersEnv.PATH });
}

const documented = (route: RegExp) =>
  read(ROOT, 'docs/install.md')
    .split('\n')
    .find((line) => line.startsWith('npm install') && route.test(line))!
    .replace(/ +#.*/, '')
    .split(' ')
    .slice(1, -1);

test.each([
  { major: 22, route: 'a tarball', source: tarballIn, args: documented(/\.tgz/) },
  { major: 24, route: 'git', source: gitUrlIn, args: documented(/git\+/) },
  { major: 26, route: 'a tarball', source: tarballIn, args: documented(/\.tgz/) },
])('on Node $major, npm 12 installs it from $route, and it runs', async ({ major, source, args }) => {
  const run = machineWith(major);
  const folder = workspaceWith({ 'my project/package.json': { private: true } });
  const project = join(folder, 'my project');
  expect(await run(project, 'node', '--version')).toMatch(`v${major}.`);
  expect(await run(project, 'npm', '--version')).toMatch(/^12\./);
  await run(project, 'npm', ...args, '--no-audit', '--prefer-offline', await source(folder));
  expect(readdirSync(join(project, 'node_modules/storyscope')).sort()).toEqual(PACKAGED);

  const storyscope = (...words: string[]) => run(project, 'npx', '--no', 'storyscope', ...words);
  await storyscope('init', '--example', 'modules');
  expect(await storyscope('test', 'modules')).toContain('3 passed, 0 failed');

  const typed = join(project, 'typed');
  mkdirSync(typed);
  const step = { add: { name: 'f', action: 'features.run' }, expect: [{ result: featuresResult(typed) }] };
  writeFiles(typed, { ...FEATURES, 'storyscope.json': {}, 'a.scenario.yaml': { version: 2, steps: [step] } });
  expect(await storyscope('test', 'typed')).toContain('1 passed, 0 failed');
});
