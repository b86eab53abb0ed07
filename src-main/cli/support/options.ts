import { InvalidArgumentError, Option, type Command } from 'commander';

export interface CommonOptions {
  workspace: string;
  json?: boolean;
}

/** Adds a command that takes the common options. */
export function workspaceCommand(program: Command, name: string, description: string): Command {
  const folder = new Option('-w, --workspace <dir>', 'the folder of modules').default(
    '.',
    'the current folder',
  );
  return program.command(name).description(description).addOption(folder).addOption(jsonOption());
}

export function jsonOption(): Option {
  return new Option('--json', 'print JSON alone');
}

export function portOption(): Option {
  return new Option(
    '-p, --port <n>',
    'the port of the bus; 0 picks a free one (default: 7421, or a free one)',
  ).argParser(wholeNumber(0, 65535));
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}
