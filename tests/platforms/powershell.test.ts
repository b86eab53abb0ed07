// The commands that the console copies on Windows, pasted into PowerShell 7. It runs here as a Linux program.
import { symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { shellCommand } from '../../src-main/common/shell.js';
import { asCliCommand } from '../../src-renderer/panels/composer/copy-as.js';
import { CLI, puppet, serve, STRING, workspaceWith } from '../support/harness.js';
import { runningWith, usersEnv } from '../support/installing.js';
import { installed } from './programs.js';

const AWKWARD = [
  'a b',
  "it's",
  '‘curly’',
  '"quoted"',
  '$(exit 3)',
  '$HOME',
  '`n',
  'a;b|c',
  '@x',
  '-1',
  'é語',
];

function paste(command: string, bin = '') {
  const folder = workspaceWith({ 'pasted.ps1': command });
  const run = runningWith({
    HOME: folder,
    PATH: [bin, usersEnv.PATH].filter(Boolean).join(delimiter),
    POWERSHELL_TELEMETRY_OPTOUT: '1',
    POWERSHELL_UPDATECHECK: 'Off',
  });
  return run(folder, installed('powershell/bin/pwsh'), '-NoProfile', '-NonInteractive', 'pasted.ps1');
}

test("a module's command starts it in its folder, with its variables and arguments as they were", async () => {
  const cwd = workspaceWith(
    { 'main.cjs': 'console.log(JSON.stringify([process.cwd(), process.env, process.argv.slice(2)]))' },
    "my [modules] $1 it's",
  );
  const variables = { PLAIN: AWKWARD.join(), 'odd}name': 'x' };
  const words = [process.execPath, 'main.cjs', ...AWKWARD];
  expect(JSON.parse(await paste(shellCommand({ cwd, variables, words }, 'powershell')))).toEqual([
    cwd,
    expect.objectContaining(variables),
    AWKWARD,
  ]);
});

test.each(['dinner', "-it's $late"])('"Copy as CLI" sends the same intent to the story %s', async (story) => {
  const { root, events } = await serve(workspaceWith(puppet('a', { say: { text: STRING } }), 'my modules'));
  const bin = workspaceWith({}, 'bin');
  symlinkSync(CLI, join(bin, 'storyscope'));
  const intent = { action: 'say', parameters: { text: { value: AWKWARD.join() } } };
  const surface = { arrangement: 'copresent' } as const;
  await paste(
    asCliCommand({ story, name: 'a b', as: [], intent, surface }, { root, shell: 'powershell' }, ''),
    bin,
  );
  expect(await events('intent', story)).toMatchObject([{ path: ['a b'], intent, surface }]);
});
