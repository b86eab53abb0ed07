// What the inspector shows of each kind of event.
import type {
  EventKind,
  EventOf,
  InstancePath,
  Intent,
  Json,
  Resolution,
  Settlement,
  StoryEvent,
  Thrown,
} from '@protocol';

interface Payload {
  title: string;
  value: Json | undefined;
  /** It is shown as the entity that this refers to. */
  entity?: string;
  /** A click on a part of it can become an expectation. */
  isPickable?: boolean;
  /** Its preview says nothing, so it is shown only in full. */
  needsWhole?: boolean;
}

export interface EventDetails {
  /** The intent, and where it was sent. */
  intent?: Intent;
  path?: InstancePath;
  /** The module that it concerns. */
  url?: string;
  /** The event chose a module for its intent, or found none. */
  choice?: 'made' | 'refused';
  resolution?: Resolution;
  /** Explains what would otherwise surprise. */
  note?: string;
  payload?: Payload;
  refused?: Json;
  thrown?: Thrown;
}

const nothing = (): EventDetails => ({});

const settlementDetails = ({ refused, thrown }: Settlement): EventDetails => ({ refused, thrown });

const DETAILS: { [K in EventKind]: (event: EventOf<K>) => EventDetails } = {
  intent: ({ intent, path, url, resolution, repeats }) =>
    repeats === undefined
      ? { intent, path, url, resolution, choice: 'made' }
      : {
          intent,
          path,
          url,
          note: 'The sender was started again, and repeated this. The instance keeps its links.',
        },
  rejected: ({ intent, path, resolution }) => ({ intent, path, resolution, choice: 'refused' }),
  redelivery: ({ intent, path, url }) => ({ intent, path, url }),
  skipped: ({ sent, path }) => ({
    intent: sent,
    path,
    note: 'The sender was started again, and repeated this. It was skipped, so that the instance stays as it was.',
  }),
  released: ({ intent, path }) => ({ intent, path }),
  result: settlementDetails,
  instance: ({ url, thrown }) => ({ url, thrown }),
  removed: nothing,
  link: ({ content: { entity, value } }) => ({
    payload: { title: 'Written', value: entity ?? value, entity, isPickable: true },
  }),
  'link-refused': ({ refused }) => ({ refused }),
  entity: ({ data }) => ({ payload: { title: 'Written', value: data } }),
  'entity-refused': ({ refused }) => ({ refused }),
  view: ({ view }) => ({
    payload: { title: 'Written', value: view as Json, isPickable: true, needsWhole: true },
  }),
  tap: ({ pageValue }) => ({ payload: { title: 'From the page', value: pageValue } }),
  threw: ({ thrown }) => ({ thrown }),
  focus: nothing,
  story: nothing,
  agent: ({ url }) => ({ url }),
  ask: ({ intent, path, url, resolution }) => ({ intent, path, url, resolution, choice: 'made' }),
  'ask-refused': ({ intent, path, resolution }) => ({ intent, path, resolution, choice: 'refused' }),
  answer: settlementDetails,
  reading: ({ lines }) => ({
    payload: { title: 'Shown', value: lines.map(({ kind, text }) => `${kind}: ${text}`), needsWhole: true },
  }),
  gesture: ({ action, text, isPassword, control }) => ({
    payload: action === 'type' && !isPassword ? { title: 'Typed', value: text } : undefined,
    note:
      control?.isUnnamed &&
      'This control has no name, so a scenario finds it by what is around it. Give it a label.',
  }),
  'page-fault': ({ thrown }) => ({ thrown }),
};

/** A delivery's `result` adds what was thrown or refused. */
export function detailsOf(event: StoryEvent, result: Settlement | undefined): EventDetails {
  const describe = DETAILS[event.kind] as (event: StoryEvent) => EventDetails;
  return { ...(result && settlementDetails(result)), ...describe(event) };
}
