import type { Runs } from '../surface/json-output.js';

const TRIP = { type: 'pin.Trip', value: { city: 'Oslo' } };
const intent = (action: string, parameters = {}) => ['--intent', JSON.stringify({ action, parameters })];

/** Each command that prints JSON, as it succeeds and as it fails, with something in every list. */
export const RUNS: Runs = {
  files: {
    '../slips/meta/module.json': '{ "binary": "main.mjs", "action": "pin.slip", "parameters": [], }',
    '../broken/meta/module.json': '{ "action": ',
    'fragile/meta/module.json': JSON.stringify({
      binary: 'main.mjs',
      intent_filters: [
        { action: 'pin.break', parameters: [] },
        { action: 'pin.guess', parameters: [{ name: 'unknown', type: 'pin.Unknown' }] },
      ],
    }),
    'fragile/main.mjs':
      "import { startModule } from 'storyscope/sdk';\nstartModule({ onIntent() { throw new Error('Broken'); } });\n",
    'failing.scenario.yaml':
      'version: 1\nsteps:\n  - add: { name: a, action: pin.greet }\n    expect: { result: Goodbye }\n  - check: Never reached.\n',
  },
  commands: {
    init: ['init', '../fresh'],
    new: ['new', 'second', '--action', 'pin.second', '--python', '--workspace', '../fresh'],
    check: ['check', 'planner/meta/planner.cmx'],
    'check (errors)': ['check', '../slips', '../broken'],
    'check --fix': ['check', '../slips', '--fix', '--strict'],
    'types --check': ['types', '--check'],
    types: ['types'],
    convert: ['convert', '../slips'],
    'convert (errors)': ['convert', '../broken'],
    resolve: ['resolve', ...intent('pin.show')],
    'resolve (rejected)': ['resolve', ...intent('pin.show', { city: TRIP })],
    'resolve (unknown)': ['resolve', ...intent('pin.shov')],
    'resolve (wrong call)': ['resolve', '--intent', '{'],
    suggest: ['suggest', '--parameters', JSON.stringify({ any: TRIP })],
    add: ['add', 'cli', 'greeter', ...intent('pin.greet'), '--surface', '{"emphasis":2}'],
    'add (failure)': ['add', 'cli', 'lost', ...intent('pin.shov'), '--as', 'greeter'],
    stories: ['stories'],
    record: ['record', 'cli', '--name', 'From the command line'],
    'record --replay': ['record', 'cli', '--name', 'Replayed', '--replay'],
    stop: ['stop', 'cli'],
    timeline: ['timeline', 'cli', '--after', '0'],
    resume: ['resume', 'cli'],
    export: ['export', 'cli', '../cli.trace.jsonl'],
    diff: ['diff', '../cli.trace.jsonl', '../cli.trace.jsonl', '--ignore', 'took'],
    'add (other)': ['add', 'other', 'greeter', ...intent('pin.can')],
    'diff (different)': ['diff', '../cli.trace.jsonl', 'other'],
    delete: ['delete', 'cli'],
    'stop (other)': ['stop', 'other'],
    'delete --stopped': ['delete', '--stopped'],
    test: ['test', 'scenarios', '--grep', 'settings', '--workers', '1', '--shard', '1/1'],
    'test (failure)': ['test', 'failing.scenario.yaml', '--output', '../results'],
    'test --update': ['test', 'failing.scenario.yaml', '--update'],
    explore: ['explore', 'fragile', '--seed', '1', '--steps', '5'],
  },
};
