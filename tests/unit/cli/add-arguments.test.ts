import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bareProgram } from '../../../src-main/cli/bare-program.js';
import { plainAddArguments } from '../../../src-main/cli/commands/add.js';
import { addRemoteCommands } from '../../../src-main/cli/commands/remote.js';

function byCommander(args: string[]) {
  const program = bareProgram().configureOutput({ writeOut() {}, writeErr() {} });
  addRemoteCommands(program);
  let read: unknown;
  const add = program.commands.find((command) => command.name() === 'add')!;
  add.action((story, name, options) => {
    read = [story, name, options];
  });
  program.parse(['add', ...args], { from: 'user' });
  return read;
}

const RIGHT = [['s'], ['n'], ['-i', '{}']];
const OTHERS = [
  ...'x - -- -h -V --version --json --json=1 --nope --as -i -i=1 -i- -wdir --intent= --as=-V'
    .split(' ')
    .map((word) => [word]),
  ...['-w', '--as', '--surface', '--intent'].flatMap((option) =>
    ['v', '-', '', '--json', '-V'].map((value) => [option, value]),
  ),
];

test('what add reads by itself, it reads as Commander does', () => {
  let taken = 0;
  const calls = fc
    .array(fc.constantFrom(...OTHERS), { maxLength: 3 })
    .chain((more) => fc.shuffledSubarray([...RIGHT, ...more], { minLength: more.length + 2 }));
  fc.assert(
    fc.property(calls, (parts) => {
      const read = plainAddArguments(parts.flat());
      if (!read) return;
      taken++;
      expect(read).toEqual(byCommander(parts.flat()));
    }),
    { numRuns: 5000 },
  );
  expect(taken).toBeGreaterThan(500);
});
