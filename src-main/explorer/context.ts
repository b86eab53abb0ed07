import type { Waivers } from '../automation/blame.js';
import type { Call } from '../protocol/methods/index.js';
import type { Stub } from '../protocol/schemas/debugging.js';
import type { IntentFilter } from '../protocol/schemas/modules.js';
import type { TypeValues } from './values/type-values.js';

export interface Budget {
  seed: number;
  /** For each module. */
  steps: number;
  /** For each module's search. Shrinking and confirming a finding have bounds of their own. */
  timeMs: number;
  /** How long a handler may take. */
  timeoutMs: number;
}

/** The module that is explored, and all that its exploration is given. */
export interface ExploredModule extends Budget {
  url: string;
  /** It works as a handler. */
  name: string;
  filters: IntentFilter[];
  values: TypeValues;
  waivers: Waivers;
  workspace: string;
  call: Call;
  signal: AbortSignal;
  /** Lends an empty story, which is deleted after. */
  inStory<T>(work: (story: string) => Promise<T>): Promise<T>;
  nameOf(url: string): string;
  /** A stub that the settings do not have, and that a scenario therefore has to. */
  switchedStub(url: string): Stub | undefined;
}

export const laneFor = ({ name }: ExploredModule): string =>
  /^[\p{L}\p{N}_.-]{1,60}$/u.test(name) ? name : 'main';
