// What a later release may change in a pinned reading, and what it may not.
import { describe, expect, test } from 'vitest';
import { expectReading } from '../../compatibility/readings.js';
import { FIRST_RELEASE } from '../../compatibility/releases.js';

const readings = ['database', 'workspace'].flatMap((name) => FIRST_RELEASE.json(`readings/${name}.json.gz`));
const first = (wanted: string, matches: (result) => boolean = () => true) =>
  readings.find(({ method, result }) => method === wanted && matches(result));
const running = ({ instances }) => instances[0]?.state === 'running';

const timeline = first('story.timeline');
const inspection = first('story.inspect');
const scenario = first('scenario.get');
const stage = first('story.stage', ({ surfaces }) => surfaces[0]?.frame && surfaces[0].view);
const story = first('story.get', (result) => !result.readOnly && running(result));
const trace = first('story.get', (result) => result.readOnly && running(result));
const endedTrace = first(
  'story.get',
  ({ readOnly, instances }) => readOnly && instances[0]?.state === 'failed',
);

function comparisonAfter(reading, change: (answer) => void) {
  const answer = structuredClone(reading.result);
  change(answer);
  expect(answer).not.toEqual(reading.result);
  return () => expectReading(reading, answer);
}

describe('the comparison of readings', () => {
  test.each([
    [
      'the wording of a row',
      timeline,
      ({ rows }) => Object.assign(rows[0], { title: '', label: 'a', detail: 'b' }),
    ],
    ['the wording of an inspected row', inspection, ({ row }) => Object.assign(row, { detail: 'b' })],
    ['the title of a step', scenario, ({ steps }) => Object.assign(steps[0], { title: 'Open the notes' })],
    ['the wording of an expectation', scenario, ({ steps }) => steps[0].expectations.fill('returns a trip')],
    ['a surface that has no frame now', stage, ({ surfaces }) => Object.assign(surfaces[0], { frame: null })],
    [
      "a trace's live state",
      trace,
      ({ instances }) => Object.assign(instances[0], { state: 'stopped', pid: null }),
    ],
  ])('allows a change of %s', (_what, reading, change) => {
    expect(comparisonAfter(reading, change)).not.toThrow();
  });

  test.each([
    ['a row has no detail', timeline, ({ rows }) => delete rows[0].detail],
    ["a row's title is null", timeline, ({ rows }) => Object.assign(rows[0], { title: null })],
    ['a row is in another lane', timeline, ({ rows }) => Object.assign(rows[0], { lane: 'other' })],
    ['a row is missing', timeline, ({ rows }) => rows.pop()],
    ['a step has no title', scenario, ({ steps }) => delete steps[0].title],
    ['a step has lost an expectation', scenario, ({ steps }) => steps[0].expectations.pop()],
    ['a surface has no field for its frame', stage, ({ surfaces }) => delete surfaces[0].frame],
    ['a surface has another view', stage, ({ surfaces }) => surfaces[0].view.pop()],
    ["a trace's instance has no field for its pid", trace, ({ instances }) => delete instances[0].pid],
    [
      'a trace has lost a crash',
      endedTrace,
      ({ instances }) => Object.assign(instances[0], { state: 'stopped' }),
    ],
    [
      "a story's past has changed",
      story,
      ({ instances }) => Object.assign(instances[0], { state: 'stopped' }),
    ],
  ])('fails when %s', (_what, reading, change) => {
    expect(comparisonAfter(reading, change)).toThrow(reading.method);
  });
});
