import type { InstancePath, Intent } from '@protocol';
import { defineStore } from 'pinia';
import { createRequest } from './request';
import type { Declarer } from './workspace-store';

/** The name that an intent goes to, and the instance that sends it. */
export interface Addressing {
  name: string;
  as: InstancePath;
}

export type ComposeRequest =
  | { kind: 'reveal' }
  | { kind: 'start'; action: string; declarer?: Declarer }
  | { kind: 'load'; intent: Intent; to?: Addressing };

/** What other panels ask of the composer. */
export const useComposeRequest = defineStore('compose-request', () => {
  const { send, receive } = createRequest<ComposeRequest>();
  return {
    receive,
    /** Shows the composer as it was left. */
    reveal: () => send({ kind: 'reveal' }),
    /** Begins an intent for an action: for one module's filter, if one is given. */
    start: (action: string, declarer?: Declarer) => send({ kind: 'start', action, declarer }),
    /** Puts an intent in the composer, to be edited and sent. */
    load: (intent: Intent, to?: Addressing) => send({ kind: 'load', intent, to }),
  };
});
