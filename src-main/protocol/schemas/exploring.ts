import { z } from 'zod';
import { stackFrame } from './thrown.js';

export const findingKind = z.enum(['crash', 'throw', 'hang', 'contract', 'race']);

export const finding = z.object({
  url: z.string(),
  module: z.string(),
  kind: findingKind,
  message: z.string(),
  /** The innermost frame of the user's own code. */
  frame: stackFrame.nullable(),
  /** The file that replays it. */
  scenario: z.string(),
  steps: z.int(),
  /** It did not show in every replay, so its scenario has several attempts. */
  intermittent: z.boolean(),
});

export const moduleCoverage = z.object({
  url: z.string(),
  module: z.string(),
  /** Why it was not run at all, or null. */
  skipped: z.string().nullable(),
  steps: z.int(),
  /** Its time ran out before its steps did. */
  outOfTime: z.boolean(),
  /** It was stopped, or another module ended some of its sequences. */
  cutShort: z.boolean(),
  actions: z.array(z.object({ action: z.string(), intents: z.int() })),
  /** How many different controls were used. */
  controls: z.int(),
  linkWrites: z.int(),
  overlaps: z.int(),
  resumes: z.int(),
  /** Refusals that the settings say are meant. */
  waived: z.int(),
  notCovered: z.array(z.object({ type: z.string().optional(), message: z.string() })),
});

export const exploration = z.object({
  seed: z.int(),
  state: z.enum(['running', 'finished', 'stopped']),
  /** How many modules were asked for. `coverage` has those that are done. */
  total: z.int(),
  /** The names of the modules that are being explored now. */
  running: z.array(z.string()),
  /** From 0 to 1. */
  progress: z.number(),
  findings: z.array(finding),
  coverage: z.array(moduleCoverage),
});

export type FindingKind = z.infer<typeof findingKind>;
export type Finding = z.infer<typeof finding>;
export type ModuleCoverage = z.infer<typeof moduleCoverage>;
export type Exploration = z.infer<typeof exploration>;
