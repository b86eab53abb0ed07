// What must hold of a release's folder before it is kept.
import { readdirSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { parse as parseJsonc } from 'jsonc-parser';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { read, ROOT } from '../../support/files.js';
import { withDatabase } from '../readings.js';
import type { Release } from '../releases.js';

/** A release may have more than the samples beside this file use. Then they have to grow. */
export function expectNothingLeftOut(release: Release) {
  const unused = (schema, samples: object[]) =>
    Object.keys(schema.properties).filter((key) => !samples.some((one) => key in one));
  const { scenario, settings } = release.json('surface/file-formats.json');
  const root = withDatabase(release);

  const scenarios = readdirSync(join(root, 'scenarios')).map((file) => parse(read(root, 'scenarios', file)));
  expect(unused(scenario, scenarios), 'keys that no scenario has').toEqual([]);
  const steps = scenarios.flatMap((one) => one.steps);
  const step = scenario.properties.steps.items;
  expect(unused(step, steps), 'kinds of step that no scenario has').toEqual([]);
  const expectations = steps.flatMap((one) => one.expect ?? []);
  expect(unused(step.properties.expect.anyOf[0], expectations), 'expectations that no scenario has').toEqual(
    [],
  );

  const written = parseJsonc(read(root, 'storyscope.json'));
  const moduleSettings = settings.properties.modules.additionalProperties;
  expect(
    [...unused(settings, [written]), ...unused(moduleSettings, Object.values(written.modules))],
    'settings that the workspace lacks',
  ).toEqual([]);

  const { events } = release.json('surface/methods.json')['story.events'].result.properties;
  const kinds = events.items.oneOf.map(({ properties }) => properties.kind.const);
  const trace = release.text('story.trace.jsonl.gz').trim().split('\n');
  const traced = trace.map((line) => JSON.parse(line).event?.kind);
  expect(
    kinds.filter((kind) => !traced.includes(kind)),
    'kinds of event that no story has',
  ).toEqual([]);

  const run = Object.keys(release.json('surface/json-output.json')).map((name) => `storyscope ${name}`);
  const printing = Object.entries(release.json('surface/commands.json')).filter(
    ([, { flags }]) => flags['--json'],
  );
  expect(
    printing.map(([name]) => name).filter((name) => !run.includes(name)),
    'commands that are not run',
  ).toEqual([]);

  const database = new DatabaseSync(join(root, '.storyscope/stories.db'));
  const tables = database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").all();
  const empty = tables.filter(({ name }) => !database.prepare(`SELECT 1 FROM "${name}"`).get());
  database.close();
  expect(empty, 'tables with no row').toEqual([]);
}

export function expectNothingPrivate(release: Release, folder: string) {
  const files = readdirSync(folder, { recursive: true }).filter((file) =>
    statSync(join(folder, file)).isFile(),
  );
  const holdsAny = (text: string) =>
    /sst_[\w-]{43}/.test(text) || [ROOT, `${homedir()}/`, `${tmpdir()}/`].some((path) => text.includes(path));
  expect(
    files.filter((file) => holdsAny(release.text(file))),
    'files with a local path or a token',
  ).toEqual([]);
}
