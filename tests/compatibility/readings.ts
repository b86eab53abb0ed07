// A reading is a call and what a release answered. A later build is asked the same.
import { expect } from 'vitest';
import { serve, workspaceWith } from '../support/harness.js';
import { withTodaysDrawnValues } from './drawn-values.js';
import type { Release } from './releases.js';

export type Host = Awaited<ReturnType<typeof serve>>;

export interface Reading {
  method: string;
  params: object;
  result: unknown;
}

export function withDatabase(release: Release) {
  return release.copyWorkspace(workspaceWith({ '.storyscope/stories.db': release.bytes('stories.db.gz') }));
}

export async function shutDown({ child, exited }: Host) {
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
}

/** Members that hold users' own JSON. One more key in there is a change of their data. */
const PAYLOADS = ['value', 'data', 'result', 'before', 'after'];

/** What `answer` holds wherever `released` has a payload, or a link that may be empty. */
function payloadsOf(answer, released): unknown[] {
  if (typeof released !== 'object' || released === null) return [];
  return Object.keys(released).flatMap((key) => {
    if (key === 'content') return [answer.content.value, answer.content.entity];
    return PAYLOADS.includes(key) ? [answer[key]] : payloadsOf(answer[key], released[key]);
  });
}

/** An object may have gained members. A list keeps its length, and every value that is not only drawn stays as it was. */
export function expectReading({ method, params, result }: Reading, answer: unknown) {
  const expected = withTodaysDrawnValues(method, result, answer);
  const place = `${method} ${JSON.stringify(params)}`;
  expect(answer, place).toMatchObject(expected);
  expect(payloadsOf(answer, expected), place).toEqual(payloadsOf(expected, expected));
}

export async function expectReadings({ call }: Host, readings: Reading[]) {
  for (const reading of readings) expectReading(reading, await call(reading.method, reading.params));
}
