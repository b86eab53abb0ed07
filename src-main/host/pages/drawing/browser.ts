// What the host needs of a browser. Chrome and Electron both give it, through the DevTools protocol.
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import type { Emitter } from '../../../common/emitter.js';

type Commands = ProtocolMapping.Commands;
type Events = ProtocolMapping.Events;

export type BrowserEvent = {
  [Method in keyof Events]: { method: Method; params: Events[Method][0] };
}[keyof Events];

export type SendToTab = <Method extends keyof Commands>(
  method: Method,
  ...params: Commands[Method]['paramsType']
) => Promise<Commands[Method]['returnType']>;

export interface Tab {
  send: SendToTab;
  /** A tab that ends by itself emits `Inspector.targetCrashed`. */
  events: Emitter<BrowserEvent>;
  close(): void;
}

export const TAB_CRASHED: BrowserEvent = { method: 'Inspector.targetCrashed', params: undefined };

/** Its tabs share their cookies and storage with each other, and with no others. */
export interface BrowserContext {
  openTab(): Promise<Tab>;
}

export interface PageBrowser {
  readonly isClosed: boolean;
  newContext(): Promise<BrowserContext>;
  close(): Promise<void>;
}
