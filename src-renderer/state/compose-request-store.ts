import type { InstancePath, Intent } from '@protocol';
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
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

/** What other panels ask of the composer. It follows `latest`, and keeps its form to itself. */
export const useComposeRequest = defineStore('compose-request', () => {
  const latest = shallowRef<ComposeRequest | null>(null);

  /** Shows the composer as it was left. */
  function reveal(): void {
    latest.value = { kind: 'reveal' };
  }

  /** Begins an intent for an action: for one module's filter, if one is given. */
  function start(action: string, declarer?: Declarer): void {
    latest.value = { kind: 'start', action, declarer };
  }

  /** Puts an intent in the composer, to be edited and sent. */
  function load(intent: Intent, to?: Addressing): void {
    latest.value = { kind: 'load', intent, to };
  }

  return { latest, reveal, start, load };
});
