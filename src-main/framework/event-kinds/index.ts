import type { EventKind, StoryEvent } from '../../protocol/schemas/events.js';
import { agentKind } from './agents/agent.js';
import { askKind } from './agents/ask.js';
import { entityKind } from './entity.js';
import { entityRefusedKind } from './entity-refused.js';
import { focusKind } from './focus.js';
import { instanceKind } from './instance.js';
import { intentKind } from './intent.js';
import type { KindOfEvent } from './kind.js';
import { linkKind } from './link.js';
import { linkRefusedKind } from './link-refused.js';
import { gestureKind } from './pages/gesture.js';
import { pageFaultKind } from './pages/page-fault.js';
import { readingKind } from './pages/reading.js';
import { redeliveryKind } from './redelivery.js';
import { rejectedKind } from './rejected.js';
import { releasedKind } from './released.js';
import { removedKind } from './removed.js';
import { resultKind } from './result.js';
import { skippedKind } from './skipped.js';
import { storyEventKind } from './story.js';
import { tapKind } from './tap.js';
import { threwKind } from './threw.js';
import { viewKind } from './view.js';

const EVENT_KINDS: { [Kind in EventKind]: KindOfEvent<Kind> } = {
  intent: intentKind,
  rejected: rejectedKind,
  redelivery: redeliveryKind,
  skipped: skippedKind,
  released: releasedKind,
  result: resultKind,
  instance: instanceKind,
  removed: removedKind,
  link: linkKind,
  'link-refused': linkRefusedKind,
  entity: entityKind,
  'entity-refused': entityRefusedKind,
  view: viewKind,
  tap: tapKind,
  threw: threwKind,
  focus: focusKind,
  story: storyEventKind,
  agent: agentKind,
  ask: askKind,
  'ask-refused': rejectedKind,
  answer: resultKind,
  reading: readingKind,
  gesture: gestureKind,
  'page-fault': pageFaultKind,
};

export function kindOfEvent<Kind extends EventKind>({ kind }: { kind: Kind }): KindOfEvent<Kind> {
  return EVENT_KINDS[kind];
}

export function abridge(event: StoryEvent): StoryEvent {
  return kindOfEvent(event).abridge(event);
}
