// Sends an intent to a new process, to show how the old instance's state affected its answer.
import { SETTLE_BUDGETS } from '../../automation/settle.js';
import { Classifier } from '../../automation/variable-values/classifier.js';
import { RunComparer } from '../../automation/variable-values/run-comparer.js';
import { differencesBetween } from '../../common/diff/value-diff.js';
import { entityReferencesIn } from '../../common/entity-references.js';
import { fillAgents } from '../../framework/agents/filling.js';
import { agentLinksAt, startFrom } from '../../framework/agents/found-state.js';
import { laneOf } from '../../framework/paths.js';
import { toChanges } from '../../framework/queries/changes.js';
import { requireDelivery } from '../../framework/queries/deliveries.js';
import type { Story } from '../../framework/running/story.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { FreshComparison } from '../../protocol/schemas/causes.js';
import type { EventOf } from '../../protocol/schemas/events.js';
import type { View } from '../../protocol/values.js';
import { awakeBetween, delay } from '../../timing/clock.js';
import { comparableFailure } from '../../trace/compare/comparable-events.js';
import { waitUntilSettled } from '../activity/settle.js';
import type { Services } from '../services.js';

/** A new process gets twice as long as the old one took, within these bounds. */
const TIMEOUT_MS = { least: 3000, most: 60_000 };

const MOST_LATE_WRITES = 100;

type Sent = EventOf<'intent' | 'redelivery'>;

interface Outcome {
  answered: boolean;
  answer: object;
  view: View | null;
  /** The parameter links that it wrote, which is where outputs go. */
  links: object;
  /** How long after the answer the view came. */
  viewLag: number;
  time: number;
  classifier: Classifier;
}

/**
 * An id that also occurs in `earlier` comes from the state of the old instance, so it does not count as generated.
 */
function outcomeOf(
  { store }: Services,
  story: Story,
  { seq, time, path }: Sent,
  earlier: object[] = [],
): Outcome {
  const { journal, rows } = store.story(story.id);
  const brief = rows.settled(seq)?.settlement;
  const settlement = brief && (journal.event(brief.seq) as EventOf<'result'>);
  // What its own handler writes after answering still counts.
  const next =
    settlement && rows.after(settlement.seq, MOST_LATE_WRITES).find(({ event }) => event.cause !== seq);
  const moment = story.at(next && next.event.seq - 1);
  const lane = moment.state.lanes.get(laneOf(path));
  const view = lane ? moment.view(lane) : null;
  const links = Object.fromEntries(
    lane ? [...lane.links.keys()].map((name) => [name, moment.link(lane, name, false).value]) : [],
  );
  const endedAt = journal.event(moment.state.seq)?.time ?? time;
  const shownAt = journal.event(lane?.view ?? 0)?.time ?? 0;
  return {
    answered: settlement !== undefined,
    answer: {
      result: settlement?.result ?? settlement?.refused,
      error: settlement?.error && comparableFailure(settlement.error),
    },
    view,
    links,
    viewLag: settlement ? Math.max(0, awakeBetween(settlement.time, shownAt)) : 0,
    time: endedAt,
    classifier: new Classifier({
      period: [time, endedAt],
      pids: lane?.life.pid ? [lane.life.pid] : [],
      values: [view, settlement, links, ...earlier].map((value) => ({ value, sent: false })),
    }),
  };
}

/**
 * Copies the entities that the intent refers to, directly or through other entities, as they were when it was sent.
 */
function copyEntities(story: Story, { seq, intent }: Sent, scratch: Story): void {
  const then = story.at(seq);
  const references = new Set(entityReferencesIn(intent));
  for (const reference of references) {
    const entity = then.findEntity(reference);
    if (!entity) continue;
    scratch.log.append({ kind: 'entity', from: [], ...entity });
    for (const inner of entityReferencesIn(entity.data)) references.add(inner);
  }
}

/** The new process gets the story's stubs, its agents' links as the intent's handler first had them, and today's files. */
async function copyProfile(
  { framework, modes, folders }: Services,
  story: Story,
  { seq }: Sent,
  scratch: Story,
): Promise<void> {
  modes.copyStubs(story.place, scratch.place);
  const { profile } = story.context;
  if (folders.hasFiles(profile)) await folders.copyInto(scratch.context.profile, folders.open(profile));
  const links = agentLinksAt(story, seq).filter(({ agent }) => story.index.get(agent)?.agent);
  fillAgents(framework.profileOf(scratch).agents, startFrom(links, story.findEntity));
}

async function sendAgain(scratch: Story, { path, url, intent }: Sent, timeoutMs: number): Promise<Sent> {
  const chosen = scratch.plan(path, intent);
  const named = chosen.outcome !== null && chosen.url === url ? intent : { ...intent, handler: url };
  const seq = scratch.log.state.seq + 1;
  const adding = scratch.add({ from: path.slice(0, -1), name: path.at(-1) ?? '', intent: named });
  const answered = adding.catch(() => undefined);
  const sent = scratch.log.journal.event(seq);
  // It was refused, as it may be if the workspace has changed since.
  if (sent?.kind !== 'intent') await adding;
  await scratch.occupant(path)?.ready;
  await Promise.race([answered, delay(timeoutMs, { ref: false })]);

  return sent as Sent;
}

export async function sendFresh(services: Services, id: string, seq: number): Promise<FreshComparison> {
  const story = services.framework.active(id);
  const sent = requireDelivery(story, seq);
  if (sent.kind === 'tap')
    throw invalidCommand(
      `Event ${sent.seq} is a tap, and a new process has no view to tap. Choose an intent.`,
    );
  if (sent.kind === 'ask')
    throw invalidCommand(
      `Event ${sent.seq} is an ask. To try it on a new agent, send it in a story with a fresh profile.`,
    );
  const old = outcomeOf(services, story, sent);
  const took = old.answered ? awakeBetween(sent.time, old.time) : 0;
  const timeoutMs = Math.min(TIMEOUT_MS.most, Math.max(TIMEOUT_MS.least, 2 * took));
  const previous =
    sent.kind === 'intent' && services.store.story(id).rows.settled(sent.previous ?? 0)?.settlement;
  const fresh = await services.framework.inScratchStory(id, async (scratch) => {
    await copyProfile(services, story, sent, scratch);
    copyEntities(story, sent, scratch);
    const again = await sendAgain(scratch, sent, timeoutMs);
    if (old.viewLag > 0) await delay(Math.min(timeoutMs, old.viewLag * 1.5));
    await waitUntilSettled(scratch, services, SETTLE_BUDGETS.fresh);
    return { ...outcomeOf(services, scratch, again, previous ? [previous] : []), sentAt: again.time };
  });
  const comparer = new RunComparer(old.classifier, fresh.classifier).comparer(
    [sent.time, old.time],
    [fresh.sentAt, fresh.time],
  );
  return {
    answered: fresh.answered,
    result: toChanges(differencesBetween(old.answer, fresh.answer, comparer)),
    view: toChanges(differencesBetween(old.view, fresh.view, comparer, ['view'])),
    links: toChanges(differencesBetween(old.links, fresh.links, comparer, ['links'])),
  };
}
