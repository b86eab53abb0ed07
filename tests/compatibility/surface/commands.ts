// The command line's commands, arguments and flags.
import type { Argument, Command, Option } from 'commander';
import { createProgram, loadCommands } from '../../../src-main/cli/program.js';
import { breaksByName } from './records.js';

const commands = await loadCommands();
export const wholeProgram = () => createProgram(commands);

/** A parser is code, so it is known by which of these it takes. */
const PROBES = ['0', '1', '64', '10000', '65535', '3600000', '1/1', '2/4', 'a.*', 'some/path', '{}'];

function valuesTaken({ parseArg, argChoices }: Option | Argument) {
  return (argChoices ?? PROBES).filter((value) => {
    try {
      parseArg?.(value, undefined);
      return true;
    } catch {
      return false;
    }
  });
}

function describeValue(input: Option | Argument) {
  return {
    variadic: input.variadic,
    default: input.defaultValue,
    takes: valuesTaken(input),
    parsed: !!input.parseArg,
  };
}

function describeCommand(command: Command) {
  const flags = command.options.flatMap((option) =>
    [option.long, option.short].filter(Boolean).map((flag) => [
      flag,
      {
        required: option.mandatory,
        value: (option.required && 'needed') || (option.optional && 'optional') || 'none',
        ...((option.required || option.optional) && describeValue(option)),
      },
    ]),
  );
  return {
    isDefault: command.parent?._defaultCommandName === command.name(),
    arguments: command.registeredArguments.map((argument) => ({
      required: argument.required,
      ...describeValue(argument),
    })),
    flags: Object.fromEntries(flags),
  };
}

export function commandSurface(program = wholeProgram()) {
  const named = (command: Command, prefix: string) =>
    [command.name(), ...command.aliases()].flatMap((name) => [
      [prefix + name, describeCommand(command)],
      ...command.commands.flatMap((child) => named(child, `${prefix}${name} `)),
    ]);
  return Object.fromEntries(named(program, ''));
}

function inputBreaks(old, current, place: string) {
  return [
    current.required && !old.required && `${place}: is now required`,
    old.variadic && !current.variadic && `${place}: takes only one value`,
    old.value !== current.value && `${place}: its value is now ${current.value}`,
    old.default !== undefined &&
      JSON.stringify(old.default) !== JSON.stringify(current.default) &&
      `${place}: its default is now ${current.default}`,
    ...(current.parsed ? (old.takes ?? []) : []).map(
      (value) => !current.takes.includes(value) && `${place}: no longer takes ${value}`,
    ),
  ].filter(Boolean);
}

function newlyRequired(released: object, today: object, prefix: string) {
  return Object.entries(today)
    .filter(([name, { required }]) => required && !(name in released))
    .map(([name]) => `${prefix}${name}: is new and required`);
}

export function commandBreaks(released, today) {
  return breaksByName(released, today, '', (old, current, name) => {
    const numbered = (list) => Object.fromEntries(list.map((one, index) => [`argument ${index + 1}`, one]));
    const [before, now] = [old, current].map((one) => ({ ...one.flags, ...numbered(one.arguments) }));
    return [
      ...(old.isDefault && !current.isDefault ? [`${name}: is no longer the default command`] : []),
      ...breaksByName(before, now, `${name} `, inputBreaks),
      ...newlyRequired(before, now, `${name} `),
    ];
  });
}
