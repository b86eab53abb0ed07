import { expect, test } from 'vitest';
import { createProgram, loadCommands } from '../../../src-main/cli/program.js';

const namesFor = async (word?: string) =>
  createProgram(await loadCommands(word)).commands.map((command) => command.name());

test('a command loads its own file, and any other word loads them all', async () => {
  const all = await namesFor();
  for (const name of all.filter((one) => one !== 'open')) {
    const loaded = await namesFor(name);
    expect([loaded.includes(name), loaded.includes('open')], name).toEqual([true, false]);
  }
  for (const word of ['open', 'help', 'my-modules']) expect(await namesFor(word)).toEqual(all);
});
