import type { Waivers } from '../automation/blame.js';
import { agentLane } from '../common/agent-lanes.js';
import type { Secrets } from '../common/secrets/secrets.js';
import type { Call } from '../protocol/methods/index.js';
import type { Stub } from '../protocol/schemas/debugging.js';
import type { IntentFilter } from '../protocol/schemas/modules.js';
import type { Intent } from '../protocol/values.js';
import type { TypeValues } from './values/type-values.js';

export interface Budget {
  seed: number;
  /** The most steps for each module. */
  steps: number;
  /** The time for each module's search. Shrinking and confirming a finding have their own limits. */
  timeMs: number;
  /** How long a handler may take. */
  timeoutMs: number;
}

/** The module that is explored, and all that its exploration is given. */
export interface ExploredModule extends Budget {
  url: string;
  /** A name that an intent can give as its `handler`. */
  name: string;
  filters: IntentFilter[];
  isAgent: boolean;
  /** What to send if it declares no action. */
  samples: Intent[];
  secrets: Secrets;
  values: TypeValues;
  waivers: Waivers;
  workspace: string;
  call: Call;
  signal: AbortSignal;
  /** Runs `work` in an empty story, and then deletes the story. */
  inStory<T>(work: (story: string) => Promise<T>): Promise<T>;
  nameOf(url: string): string;
  /** A module's stub, if it is not in the settings. A finding's scenario must then include it. */
  switchedStub(url: string): Stub | undefined;
}

export function laneFor({ name, isAgent }: ExploredModule): string {
  if (isAgent) return agentLane(name);
  return /^[\p{L}\p{N}_.-]{1,60}$/u.test(name) ? name : 'main';
}
