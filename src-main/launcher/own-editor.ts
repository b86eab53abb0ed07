import { once } from 'node:events';
import { basename } from 'node:path';
import spawn from 'cross-spawn';
import argumentsFor from 'launch-editor/get-args.js';
import guessEditor from 'launch-editor/guess.js';
import which from 'which';
import { quote } from '../common/text/words.js';
import { launchFailed, messageOf } from '../protocol/errors.js';
import { inheritedEnvironment } from './command.js';
import { maskedDescriptors } from './inherited-descriptors.js';

/** These editors need a terminal, so they cannot be started from the window. */
const IN_A_TERMINAL = /^(?:n?vim?|nano|pico|micro|hx|joe|ed)$/;
const REMEDY = 'Set LAUNCH_EDITOR to its command, such as "code", and start Storyscope again.';

/** Opens a file in `LAUNCH_EDITOR`, or else in an editor that is running, `VISUAL`, `EDITOR` or VS Code. */
export async function openInOwnEditor(path: string, line: number, column: number): Promise<void> {
  const env = inheritedEnvironment();
  const find = (name: string): string | null =>
    which.sync(name, { path: env.PATH ?? env.Path, nothrow: true });
  const guessed = guessEditor()[0] ?? '';
  // The variable may hold a command with flags, such as `code --wait`.
  const [named, ...flags] = guessed && !find(guessed) ? guessEditor(guessed) : [guessed];
  const editor = named && !IN_A_TERMINAL.test(basename(named)) ? named : find('code');
  if (!editor) throw launchFailed(`No editor with a window of its own was found. ${REMEDY}`);
  const args = [...(editor === named ? flags : []), ...argumentsFor(editor, path, line, column).map(String)];
  const child = spawn(editor, args, {
    env,
    detached: true,
    stdio: ['ignore', 'ignore', 'ignore', ...maskedDescriptors()],
  });
  child.unref();
  await once(child, 'spawn').catch((error: unknown) => {
    throw launchFailed(`The editor ${quote(editor)} did not start: ${messageOf(error)}. ${REMEDY}`);
  });
}
