import { truncate } from '../../common/words.js';
import type { Mismatch, RunReport } from '../../protocol/scenarios.js';
import type { Json } from '../../protocol/values.js';
import type { Picture } from './picture.js';

/** A run, with what a report shows beside it. */
export interface ScenarioResult extends RunReport {
  picture?: Picture;
  /** The file that holds the trace of a failure. */
  trace?: string;
}

/** The declared actions that no scenario delivered to a real module. */
export interface Coverage {
  declared: number;
  exercised: number;
  unexercised: { url: string; module: string; action: string }[];
}

export function showValue(value: Json | undefined): string {
  return value === undefined ? '(nothing)' : truncate(JSON.stringify(value, null, 2), 4000);
}

export function describeMismatch({ message, expected, actual }: Mismatch): string {
  return expected === undefined
    ? message
    : `${message}\nExpected: ${showValue(expected)}\nActual: ${showValue(actual)}`;
}

/** The first failure of a run, with its place in the file. */
export function describeFailure({ file, steps }: RunReport): string | undefined {
  const index = steps.findIndex(({ state }) => state === 'failed');
  const step = steps[index];
  return (
    step &&
    `${file}:${step.line}: step ${index + 1}, ${step.title}\n${step.failure ? describeMismatch(step.failure) : step.note}`
  );
}
