// Nothing that a release offered to programs has been removed or narrowed.
import { describe, expect, test } from 'vitest';
import { pinnedReleases } from '../../compatibility/releases.js';
import {
  messageBreaks,
  messageSurface,
  methodBreaks,
  methodSurface,
} from '../../compatibility/surface/bus.js';
import { commandBreaks, commandSurface } from '../../compatibility/surface/commands.js';
import { formatBreaks, formatSurface } from '../../compatibility/surface/file-formats.js';
import { outputBreaks, outputSurface, runCommands } from '../../compatibility/surface/json-output.js';
import { packageBreaks, packageSurface } from '../../compatibility/surface/package-entries.js';
import { pythonBreaks, pythonSurface } from '../../compatibility/surface/python.js';
import { declarationErrors, typeBreaks } from '../../compatibility/surface/types.js';

describe.each(pinnedReleases())('$name', (release) => {
  test.each([
    ['methods', methodBreaks, methodSurface],
    ['host-messages', messageBreaks, messageSurface],
    ['file-formats', formatBreaks, formatSurface],
    ['commands', commandBreaks, commandSurface],
    ['package-entries', packageBreaks, packageSurface],
    ['python', pythonBreaks, pythonSurface],
  ])('all of surface/%s.json is still offered', (part, breaks, today) => {
    expect(breaks(release.json(`surface/${part}.json`), today())).toEqual([]);
  });

  test('the commands still print the JSON that they did, and exit as they did', async () => {
    const outputs = await runCommands(release, release.json('surface/runs.json'));
    expect(outputBreaks(release.json('surface/json-output.json'), outputSurface(outputs))).toEqual([]);
  });

  test.each(release.programs())('%s, a program that uses its types, still compiles', (file) => {
    const consumer = release.text(file);
    expect([...typeBreaks(consumer), ...declarationErrors(consumer)]).toEqual([]);
  });
});
