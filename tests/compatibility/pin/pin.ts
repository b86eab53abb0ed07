// Writes tests/releases/<release> from the build in out/. `npm run pin` runs this.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cli, read, ROOT, serve, workspaceWith, writeFiles } from '../../support/harness.js';
import { withDatabase } from '../readings.js';
import { releaseIn, RELEASES_FOLDER, type Release } from '../releases.js';
import { messageSurface, methodSurface } from '../surface/bus.js';
import { commandSurface } from '../surface/commands.js';
import { formatSurface } from '../surface/file-formats.js';
import { outputSurface, runCommands } from '../surface/json-output.js';
import { packageSurface } from '../surface/package-entries.js';
import { pythonSurface } from '../surface/python.js';
import { typeBreaks } from '../surface/types.js';
import { consumerProgram } from './consumer-program.js';
import { RUNS } from './runs.js';
import { storePreferences } from './store-preferences.js';
import { storeStories } from './store-stories.js';
import { databaseReadings, storyReadings, workspaceReadings } from './take-readings.js';
import { expectNothingLeftOut, expectNothingPrivate } from './vet.js';

const compressed = (value: unknown) => gzipSync(JSON.stringify(value), { level: 9 });

/** JSON with a line for each entry: small, and still open to grep. */
const byLine = (record: object) =>
  `{\n${Object.entries(record)
    .map(([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value)}`)
    .join(',\n')}\n}\n`;

async function pinFiles(folder: string) {
  const root = workspaceWith({});
  cpSync(join(ROOT, 'tests/compatibility/pin/workspace'), root, { recursive: true });
  const { trace, busFile, sequel } = await storeStories(root);
  writeFiles(folder, {
    'stories.db.gz': gzipSync(readFileSync(join(root, '.storyscope/stories.db')), { level: 9 }),
    'story.trace.jsonl.gz': gzipSync(trace, { level: 9 }),
    'bus.json': busFile,
    'preferences.json': await storePreferences(),
    'sequel.json': byLine(sequel),
  });
  for (const left of ['.storyscope', 'node_modules']) rmSync(join(root, left), { recursive: true });
  cpSync(root, join(folder, 'workspace'), { recursive: true });
}

/** The release opens its own files, just as the tests will. */
async function pinReadings(release: Release, folder: string) {
  const stored = await serve(withDatabase(release));
  const fresh = await serve(release.copyWorkspace(workspaceWith({})));
  const { story } = await fresh.call('trace.import', { text: release.text('story.trace.jsonl.gz') });
  writeFiles(folder, {
    'readings/database.json.gz': compressed(await databaseReadings(stored)),
    'readings/trace.json.gz': compressed(await storyReadings(fresh, story)),
    'readings/workspace.json.gz': compressed(await workspaceReadings(fresh)),
  });
}

/** The declarations that the release writes for its workspace, and then a program that relies on them. */
function typedProgram(release: Release) {
  const cwd = release.copyWorkspace(workspaceWith({}));
  expect(cli(['types'], { cwd }).status).toBe(0);
  return `${read(cwd, 'storyscope-types.d.ts')}\n${read(ROOT, 'tests/compatibility/pin/typed-program.ts.txt')}`;
}

async function pinSurface(release: Release, folder: string) {
  const methods = methodSurface();
  writeFiles(folder, {
    'surface/methods.json': byLine(methods),
    'surface/host-messages.json': byLine(messageSurface()),
    'surface/file-formats.json': byLine(formatSurface()),
    'surface/commands.json': byLine(commandSurface()),
    'surface/runs.json': byLine(RUNS),
    'surface/json-output.json': byLine(outputSurface(await runCommands(release, RUNS))),
    'surface/package-entries.json': byLine(packageSurface()),
    'surface/python.json': byLine(pythonSurface()),
    'surface/consumer.ts.txt': consumerProgram(Object.keys(methods)),
    'surface/typed-consumer.ts.txt': typedProgram(release),
  });
}

test('pins the release', { timeout: 600_000 }, async () => {
  const folder = workspaceWith({});
  const release = releaseIn(process.env.STORYSCOPE_RELEASE, folder);
  await pinFiles(folder);
  await pinReadings(release, folder);
  await pinSurface(release, folder);

  expectNothingLeftOut(release);
  expectNothingPrivate(release, folder);
  for (const file of release.programs()) expect(typeBreaks(release.text(file)), file).toEqual([]);
  const { status, stdout } = cli(['test'], { cwd: release.copyWorkspace(workspaceWith({})) });
  expect(status, stdout).toBe(0);
  cpSync(folder, join(RELEASES_FOLDER, release.name), { recursive: true });
});
