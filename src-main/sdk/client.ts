import { resolve } from 'node:path';
import type { BusAddress } from '../protocol/bus-file.js';
import { busUnavailable } from '../protocol/errors.js';
import { eventsAfter } from '../protocol/event-paging.js';
import type { Call } from '../protocol/methods/index.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import type { Changes } from '../protocol/schemas/host-messages.js';
import type { AddResult, Intent } from '../protocol/values.js';
import type { IfDeclared } from './api/declared.js';
import type { IntentInput } from './api/inputs.js';
import type { AddedBy, CheckedIntent, SendableAction } from './api/typed-intents.js';
import { withCallSites } from './transport/call-sites.js';
import { openConnection } from './transport/connection.js';
import { findBus } from './transport/find-bus.js';

interface UntypedSender {
  addModule(story: string, name: string, intent: IntentInput): Promise<AddResult>;
}

interface TypedSender {
  addModule<Action extends SendableAction = undefined, Handler extends string = string>(
    story: string,
    name: string,
    intent: CheckedIntent<Action, Handler>,
  ): Promise<AddedBy<Action, Handler>>;
}

/** A console's connection to a running host, for scripts and tests. */
export interface Client extends IfDeclared<TypedSender, UntypedSender> {
  /** Any method of the bus. */
  call: Call;
  /** All of a story's events after the one numbered `after`. */
  events(story: string, after?: number): Promise<StoryEvent[]>;
  /** Calls the listener with what has changed, at most a few times a second. Returns a function that stops it. */
  onChange(listener: (changes: Changes) => void): Promise<() => void>;
  /** Settles when the connection closes, from either end. */
  closed: Promise<void>;
  close(): Promise<void>;
}

/** Connects to the host of a workspace (by default the one that holds the current folder), or to an address. */
export async function connect(target: { workspace?: string } | BusAddress = {}): Promise<Client> {
  const listeners = new Set<(changes: Changes) => void>();
  const connection = await openConnection(
    'url' in target ? target : addressOf(target.workspace ?? '.'),
    {},
    (method, params) => {
      if (method === 'changed') for (const listener of listeners) listener(params as Changes);
    },
  );
  const call = withCallSites(connection.call);
  return {
    call,
    closed: connection.closed,
    close: () => connection.close(),
    addModule: (story, name, intent) => call('story.addModule', { story, name, intent: intent as Intent }),
    async events(story, after = 0) {
      const events: StoryEvent[] = [];
      for await (const event of eventsAfter(call, story, after)) events.push(event);
      return events;
    },
    async onChange(listener) {
      listeners.add(listener);
      await call('subscribe', {});
      return () => listeners.delete(listener);
    },
  };
}

function addressOf(workspace: string): BusAddress {
  const address = findBus(workspace);
  if (address) return address;
  throw busUnavailable(
    `No Storyscope has ${resolve(workspace)} open. Start one there with "storyscope" or "storyscope serve".`,
  );
}
