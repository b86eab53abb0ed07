// Whether a recording may expect `sound: true`, and what to tell the person if a module failed in it.
import { blame, type Waivers } from '../../automation/blame.js';
import { describeFault, type Fault, type ListedFault } from '../../automation/faults.js';
import type { StoryHistory } from '../../automation/history.js';
import { controlsOf, pagesOf } from '../../automation/view-lines.js';
import { truncate } from '../../common/text/words.js';
import { thrownIn } from '../../framework/running/rejection.js';
import { isSettlement } from '../../framework/state/launches.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { View } from '../../protocol/values.js';

const FAULT_LENGTH = 300;

export interface RecordedStory {
  history: StoryHistory;
  /** The latest view of each lane. */
  views: ReadonlyMap<string, View>;
  /** The events that became steps. */
  actions: ReadonlySet<StoryEvent>;
  drawPages: boolean;
}

export function isRejectedAtBreakpoint(event: StoryEvent, history: StoryHistory): boolean {
  if (!isSettlement(event) || event.error?.status !== 'HANDLER_REJECTED') return false;
  const delivery = history.deliveryOf(event);
  return (
    delivery !== undefined &&
    'held' in delivery &&
    delivery.held === true &&
    !thrownIn(event.path, event.error)
  );
}

/** A process that was killed from outside becomes a `crash` step, so in a replay that is no fault of its module. */
function faultsInReplay({ history, actions, drawPages }: RecordedStory): ListedFault[] {
  return history.faults.map((fault) => {
    if (fault.excuse === 'undrawn' && drawPages) return { ...fault, excuse: undefined };
    if (isRejectedAtBreakpoint(fault.event, history)) return { ...fault, excuse: 'interrupted' };
    return fault.event.kind === 'instance' && actions.has(fault.event)
      ? { ...fault, excuse: 'console' }
      : fault;
  });
}

/** An unanswered intent is sound only while the story offers a person something to tap. */
export function isSound(story: RecordedStory, waivers: Waivers): boolean {
  const { history, views } = story;
  const offersControls = [...views].some(
    ([lane, view]) =>
      history.stateOf(lane) === 'running' && controlsOf(view).length + pagesOf(view).length > 0,
  );
  return !blame(faultsInReplay(story), waivers).fault && (history.unanswered.length === 0 || offersControls);
}

function warningOf(fault: Fault): string {
  const [headline = ''] = describeFault(fault).split('\n');
  const what = truncate(headline, FAULT_LENGTH).replace(/\.$/, '');
  if (fault.page !== undefined)
    return `${what}. A replay fails there too. Fix the page, or put a part of that message under the module's "waive" in storyscope.json.`;
  return `${what}. The recorded steps allow that, so they pass. To keep it as a failing test, remove any "state" or "fails" that expects it, and end the scenario with "- expect: { sound: true }".`;
}

/** Warns of the first fault and the first crash after the event `after`, and of what a replay cannot do. */
export function healthNotes(story: RecordedStory, after: number, waivers: Waivers): string[] {
  const faults = faultsInReplay(story).filter(({ seq }) => seq > after);
  const crashes = faults.filter(({ kind }) => kind === 'crash');
  const ofPages = faults.filter(({ page }) => page !== undefined);
  const notes = [faults, crashes, ofPages].flatMap((some) => blame(some, waivers).fault ?? []).map(warningOf);
  if (faults.some(({ event }) => isRejectedAtBreakpoint(event, story.history)))
    notes.push('An intent was rejected at a breakpoint. A replay delivers it, so what followed may differ.');
  return notes;
}
