// The record of a release refuses what would break a program, and accepts what is only added.
import { Argument, Option } from 'commander';
import { describe, expect } from 'vitest';
import { z } from 'zod';
import { FIRST_RELEASE } from '../../compatibility/releases.js';
import {
  BUS,
  messageBreaks,
  messageSurface,
  methodBreaks,
  methodSurface,
} from '../../compatibility/surface/bus.js';
import { commandBreaks, commandSurface, wholeProgram } from '../../compatibility/surface/commands.js';
import { formatBreaks, formatSurface } from '../../compatibility/surface/file-formats.js';
import { outputBreaks, outputSurface, runCommands } from '../../compatibility/surface/json-output.js';
import { MANIFEST, packageBreaks, packageSurface } from '../../compatibility/surface/package-entries.js';
import { PYTHON_CLIENT, pythonBreaks, pythonSurface } from '../../compatibility/surface/python.js';
import { testChanges } from '../../compatibility/verdicts.js';
import { read, workspaceWith } from '../../support/harness.js';

const released = (part: string) => FIRST_RELEASE.json(`surface/${part}.json`);

function changed(value, change) {
  const copy = structuredClone(value);
  change(copy);
  return copy;
}

describe('methods', () => {
  const edit = (name: string, part: string, change) => (table) => {
    table[name] = { ...table[name], [part]: change(table[name][part]) };
  };
  const params = (name: string, shape: object) => edit(name, 'params', (schema) => schema.extend(shape));
  const result = (name: string, shape: object) => edit(name, 'result', (schema) => schema.extend(shape));
  const kinds = (change) =>
    edit('story.events', 'result', (schema) =>
      schema.extend({
        events: z.array(z.discriminatedUnion('kind', change(schema.shape.events.element.options))),
      }),
    );
  const event = (kind: string, change) =>
    kinds((all) => all.map((one) => (one.shape.kind.value === kind ? change(one) : one)));
  const statuses = (change) =>
    event('rejected', (one) =>
      one.extend({
        error: one.shape.error.extend({ status: z.enum(change(one.shape.error.shape.status.options)) }),
      }),
    );

  testChanges(
    (change) => {
      const table = { ...BUS.methods };
      change(table);
      return methodBreaks(released('methods'), methodSurface(table));
    },
    {
      refused: [
        ['a removed method', (table) => delete table['story.stop'], 'story.stop: is gone'],
        ['narrower access', edit('link.get', 'access', () => 'console'), 'link.get: access is now console'],
        ['other access', edit('view.show', 'access', () => 'console'), 'view.show: access is now console'],
        [
          'a removed param',
          edit('story.get', 'params', (schema) => schema.omit({ at: true })),
          'story.get params.at: is gone',
        ],
        [
          'a new required param',
          params('story.stop', { extra: z.string() }),
          'story.stop params.extra: is now required',
        ],
        [
          'a param made required',
          params('story.get', { at: z.int().min(0) }),
          'story.get params.at: is now required',
        ],
        [
          'a param of another type',
          params('unwatch', { watch: z.string() }),
          'unwatch params.watch: no longer takes integer',
        ],
        [
          'a lower limit',
          params('story.events', { limit: z.int().max(10).optional() }),
          'params.limit: maximum is now 10',
        ],
        [
          'a new pattern',
          params('file.read', { file: z.string().regex(/^a/) }),
          'file.read params.file: pattern is now',
        ],
        [
          'a param no longer nullable',
          params('file.save', { base: z.string() }),
          'file.save params.base: no longer takes null',
        ],
        [
          'any JSON made text',
          params('entity.set', { data: z.string() }),
          'params.data: no longer takes any JSON',
        ],
        [
          'a value no longer taken',
          params('scenario.answer', { verdict: z.enum(['passed', 'failed']) }),
          'params.verdict: no longer takes "skipped"',
        ],
        [
          'a narrower entry of a record',
          params('intent.suggest', { parameters: z.record(z.string(), z.strictObject({})) }),
          'params.parameters.*.value: is gone',
        ],
        [
          'open params closed',
          edit('hello', 'params', (schema) => schema.strict()),
          'hello params.*: no longer takes any JSON',
        ],
        [
          'another protocol',
          params('hello', { protocol: z.literal(0) }),
          'hello params.protocol: no longer takes 1',
        ],
        [
          'a result losing a member',
          edit('story.get', 'result', (schema) => schema.omit({ held: true })),
          'story.get result.held: is gone',
        ],
        [
          'a result made optional',
          result('story.events', { more: z.boolean().optional() }),
          'result.more: is now optional',
        ],
        [
          'a result made nullable',
          result('story.events', { more: z.boolean().nullable() }),
          'result.more: may now be null',
        ],
        [
          'a result of another type',
          result('story.get', { live: z.string() }),
          'story.get result.live: may now be string',
        ],
        [
          'a count made a fraction',
          result('story.get', { live: z.number() }),
          'story.get result.live: may now be number',
        ],
        [
          'a result made any JSON',
          result('story.get', { id: z.unknown() }),
          'story.get result.id: may now be any JSON',
        ],
        [
          'a removed kind of event',
          kinds((all) => all.filter((one) => one.shape.kind.value !== 'tap')),
          'events[]: no longer gives kind=tap',
        ],
        [
          'an event losing an optional member',
          event('intent', (one) => one.omit({ previous: true })),
          'events[](kind=intent).previous: is gone',
        ],
        [
          'a removed status',
          statuses((all) => all.filter((one) => one !== 'INVALID_MOD')),
          'error.status: no longer gives "INVALID_MOD"',
        ],
      ],
      accepted: [
        [
          'a new method',
          (table) => {
            table['extra.method'] = table['story.stop'];
          },
        ],
        ['wider access', edit('story.get', 'access', () => 'any')],
        ['a new optional param', params('story.stop', { extra: z.string().optional() })],
        ['a param made optional', edit('story.stop', 'params', (schema) => schema.partial())],
        [
          'a param that takes more',
          params('unwatch', { watch: z.union([z.number(), z.string()]).nullable() }),
        ],
        ['a higher limit', params('story.events', { limit: z.int().min(0).max(1e9).optional() })],
        ['values widened to any text', params('scenario.answer', { verdict: z.string() })],
        ['a second protocol', params('hello', { protocol: z.literal([1, 99]) })],
        ['new members of a result', result('story.get', { extra: z.string(), perhaps: z.int().optional() })],
        ['a result no longer nullable', result('story.get', { startedAt: z.number() })],
        ['a new kind of event', kinds((all) => [...all, z.object({ kind: z.literal('extra') })])],
        ['a new member of an event', event('tap', (one) => one.extend({ extra: z.boolean() }))],
        ['a new status', statuses((all) => [...all, 'EXTRA'])],
      ],
    },
  );
});

describe("the host's messages", () => {
  testChanges(
    (change) => {
      const table = { ...BUS.hostMessages };
      change(table);
      return messageBreaks(released('host-messages'), messageSurface(table));
    },
    {
      refused: [
        ['a removed message', (table) => delete table.stop, 'stop: is gone'],
        [
          'a lost member',
          (table) => {
            table.changed = table.changed.omit({ logs: true });
          },
          'changed.logs: is gone',
        ],
        [
          'a member made optional',
          (table) => {
            table.handleTap = table.handleTap.partial();
          },
          'handleTap.id: is now optional',
        ],
      ],
      accepted: [
        [
          'a new message',
          (table) => {
            table.extra = z.object({});
          },
        ],
        [
          'a new member',
          (table) => {
            table.stop = table.stop.extend({ extra: z.string() });
          },
        ],
      ],
    },
  );
});

describe('settings, scenarios and manifests', () => {
  const step = ({ scenario }) => scenario.properties.steps.items.properties;
  const perModule = ({ settings }) => settings.properties.modules.additionalProperties.properties;

  testChanges((change) => formatBreaks(released('file-formats'), changed(formatSurface(), change)), {
    refused: [
      ['a removed setting', ({ settings }) => delete settings.properties.port, 'settings.port: is gone'],
      ["a removed module's setting", (all) => delete perModule(all).cwd, 'settings.modules.*.cwd: is gone'],
      [
        'a required setting',
        ({ settings }) => {
          settings.required = ['version'];
        },
        'settings.version: is now required',
      ],
      [
        'a removed value',
        ({ settings }) => {
          settings.properties.matching.enum = ['strict'];
        },
        'settings.matching: no longer takes "lenient"',
      ],
      [
        'a higher minimum',
        ({ settings }) => {
          settings.properties.port.minimum = 1024;
        },
        'settings.port: minimum is now 1024',
      ],
      ['a removed step', (all) => delete step(all).crash, 'scenario.steps[].crash: is gone'],
      [
        'a list of expectations no longer taken',
        (all) => step(all).expect.anyOf.pop(),
        'scenario.steps[].expect: no longer takes array',
      ],
      [
        'a removed expectation',
        (all) => delete step(all).expect.anyOf[0].properties.log,
        'scenario.steps[].expect.log: is gone',
      ],
      ['a removed key of a manifest', ({ module }) => delete module.properties.verb, 'module.verb: is gone'],
    ],
    accepted: [
      [
        'a new setting',
        (all) => {
          perModule(all).extra = { type: 'string' };
        },
      ],
      ['a new value', ({ settings }) => settings.properties.matching.enum.push('extra')],
      [
        'a new step',
        (all) => {
          step(all).extra = { type: 'object', required: ['name'] };
        },
      ],
      [
        'a second form of a setting',
        (all) => {
          perModule(all).cwd = { anyOf: [{ type: 'null' }, perModule(all).cwd] };
        },
      ],
    ],
  });
});

describe('commands', () => {
  const flag = (command, long: string) => command.options.find((option) => option.long === long);
  const without = (list, item) => list.splice(list.indexOf(item), 1);
  const atMostFour = (text: string) => z.coerce.number().max(4).parse(text);

  testChanges(
    (change) => {
      const program = wholeProgram();
      change(Object.fromEntries(program.commands.map((command) => [command.name(), command])), program);
      return commandBreaks(released('commands'), commandSurface(program));
    },
    {
      refused: [
        ['a renamed command', ({ stories }) => stories.name('extra'), 'storyscope stories: is gone'],
        [
          'a removed flag',
          ({ check }) => without(check.options, flag(check, '--fix')),
          'storyscope check --fix: is gone',
        ],
        [
          'a removed short flag',
          ({ test }) => delete flag(test, '--grep').short,
          'storyscope test -g: is gone',
        ],
        [
          'a flag made required',
          ({ add }) => flag(add, '--as').makeOptionMandatory(),
          'add --as: is now required',
        ],
        [
          'a new required flag',
          ({ stop }) => stop.requiredOption('--extra <text>'),
          'stop --extra: is new and required',
        ],
        [
          'a switch that needs a value',
          ({ check }) => {
            flag(check, '--fix').required = true;
          },
          'check --fix: its value is now needed',
        ],
        [
          'another default',
          ({ test }) => flag(test, '--output').default('extra'),
          'test --output: its default is now extra',
        ],
        [
          'a narrower range',
          ({ test }) => flag(test, '--workers').argParser(atMostFour),
          'test --workers: no longer takes 64',
        ],
        [
          'text made a choice',
          ({ record }) => flag(record, '--name').choices(['extra']),
          'record --name: no longer takes',
        ],
        [
          'a new required argument',
          ({ stories }) => stories.argument('<extra>'),
          /stories argument \d: is new and required/,
        ],
        [
          'a list made one argument',
          ({ check }) => {
            check.registeredArguments[0].variadic = false;
          },
          'check argument 1: takes only one value',
        ],
        [
          'another default command',
          (_all, program) => program.command('extra', { isDefault: true }),
          'open: is no longer the default',
        ],
      ],
      accepted: [
        ['a new command', (_all, program) => program.command('extra').requiredOption('--with <text>')],
        [
          'a renamed command that keeps its name as an alias',
          ({ stories }) => stories.name('extra').alias('stories'),
        ],
        ['a new flag', ({ stop }) => stop.addOption(new Option('--extra <text>').choices(['a', 'b']))],
        ['a new optional argument', ({ stories }) => stories.addArgument(new Argument('[extra]'))],
        ['a flag no longer required', ({ add }) => flag(add, '--intent').makeOptionMandatory(false)],
        ['a wider range', ({ test }) => flag(test, '--workers').argParser(Number)],
      ],
    },
  );
});

describe('JSON output', () => {
  let outputs;
  const first = (all, name: string) => all[name].lines[0];

  testChanges(
    async (change) => {
      outputs ??= await runCommands(FIRST_RELEASE, released('runs'));
      return outputBreaks(released('json-output'), outputSurface(changed(outputs, change)));
    },
    {
      refused: [
        ['a lost member', (all) => delete first(all, 'serve').consoleUrl, 'serve output.consoleUrl: is gone'],
        [
          'a member lost from bus.json',
          (all) => delete first(all, 'bus.json').pid,
          'bus.json output.pid: is gone',
        ],
        [
          'a member that some items lack',
          (all) => delete first(all, 'resolve').candidates[0].url,
          'resolve output.candidates[].url: is now optional',
        ],
        [
          'another type',
          (all) => {
            first(all, 'test').passed = '1';
          },
          'test output.passed: may now be string',
        ],
        [
          'null for an object',
          (all) => {
            first(all, 'check').files[0].module = null;
          },
          'check output.files[].module: may now be null',
        ],
        [
          'a list that stays empty',
          (all) => {
            first(all, 'suggest').suggestions = [];
          },
          'suggest output.suggestions[]',
        ],
        [
          'another exit code',
          (all) => {
            all['check (errors)'].exit = 0;
          },
          'check (errors): exits 0, not 1',
        ],
      ],
      accepted: [
        [
          'a new member',
          (all) => {
            first(all, 'check').files[0].extra = null;
          },
        ],
        ['a new kind of event', (all) => all.timeline.lines.push({ seq: 99, time: 1, kind: 'extra' })],
        [
          'another value',
          (all) => {
            first(all, 'add').outcome = 'extra';
          },
        ],
      ],
    },
  );
});

describe('package.json', () => {
  testChanges(
    (change) => packageBreaks(released('package-entries'), packageSurface(changed(MANIFEST, change))),
    {
      refused: [
        [
          'a renamed bin',
          (json) => {
            json.bin = { extra: json.bin.storyscope };
          },
          'bin storyscope: is gone',
        ],
        ['a removed export', ({ exports }) => delete exports['./schemas/*'], 'storyscope/schemas/*: is gone'],
        [
          'a removed condition',
          ({ exports }) => delete exports['./sdk'].require,
          'storyscope/sdk require: is gone',
        ],
        [
          'a target that is not built',
          ({ exports }) => {
            exports['./sdk'].types = './extra.d.ts';
          },
          'storyscope/sdk types: is gone',
        ],
        [
          'an entry without a function',
          ({ exports }) => {
            exports['./playwright'] = exports['./sdk'];
          },
          'storyscope/playwright import: launchHost is gone',
        ],
      ],
      accepted: [
        [
          'a new bin',
          ({ bin }) => {
            bin.extra = bin.storyscope;
          },
        ],
        [
          'a new export',
          ({ exports }) => {
            exports['./extra'] = exports['./sdk'];
          },
        ],
      ],
    },
  );
});

describe('the Python client', () => {
  testChanges(
    ([before, after]) => {
      const source = read(PYTHON_CLIENT, 'storyscope.py');
      const edited = source.replaceAll(before, after);
      expect(edited, `the client has no ${before}`).not.toBe(source);
      return pythonBreaks(released('python'), pythonSurface(workspaceWith({ 'storyscope.py': edited })));
    },
    {
      refused: [
        ['a name no longer exported', ['"Child", ', ''], 'Child: is gone'],
        ['a removed method', ['def own_link(', 'def _own_link('], 'Module.own_link: is gone'],
        ['a removed field', ['    handler: str | None\n', ''], 'Intent.handler: is gone'],
        ['a removed attribute', ['self.status =', 'self._status ='], 'StoryscopeError.status: is gone'],
        [
          'a renamed parameter',
          ['def get_entity(self, reference', 'def get_entity(self, extra'],
          'Module.get_entity(reference): is gone',
        ],
        [
          'a moved parameter',
          ['def erase(self, ', 'def erase(self, extra=None, '],
          'Link.erase(pointer): has moved',
        ],
        [
          'a parameter made keyword-only',
          ['def erase(self, ', 'def erase(self, *, '],
          'Link.erase(pointer): is now KEYWORD_ONLY',
        ],
        [
          'a parameter made required',
          ['def erase(self, pointer: str = ""', 'def erase(self, pointer: str'],
          'Link.erase(pointer): is now required',
        ],
        [
          'a new required parameter',
          ['def run(self', 'def run(self, extra'],
          'Module.run(extra): is new and required',
        ],
        [
          'a function made async',
          ['def remove_self(', 'async def remove_self('],
          'Module.remove_self: is now of the kind "async function"',
        ],
      ],
      accepted: [
        ['a new method', ['class Child:\n', 'class Child:\n    def extra(self, needed): ...\n']],
        ['a new optional parameter', [/(def erase\(.*)\) ->/g, '$1, extra=None) ->']],
        [
          'a parameter made optional',
          ['def get_entity(self, reference: str', 'def get_entity(self, reference: str = ""'],
        ],
        ['a renamed private name', ['_address', '_extra']],
      ],
    },
  );
});
