import { quote } from '../../common/text/words.js';
import { abridge } from '../../framework/event-kinds/index.js';
import { laneOf } from '../../framework/paths.js';
import { changesBetween } from '../../framework/queries/changes.js';
import { deliveryBehind } from '../../framework/queries/deliveries.js';
import { effectsOf } from '../../framework/queries/effects.js';
import { entitiesIn } from '../../framework/queries/links-and-entities.js';
import { redactFor } from '../../framework/queries/redact.js';
import { toRow } from '../../framework/queries/timeline-rows.js';
import { invalidCommand } from '../../protocol/errors.js';
import { MAX_PAGE } from '../../protocol/limits.js';
import type { historyMethods } from '../../protocol/methods/history.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { Change } from '../../protocol/schemas/stories.js';
import type { SettledEvent } from '../../store/timeline-rows.js';
import { scopeOf } from '../calls/scope.js';
import { whyNotResendable } from '../debugging/debuggable.js';
import type { MethodHandlers, Services } from '../services.js';

const HISTORY_LENGTH = 50;
const HISTORY_STORIES = 20;
const HISTORY_ROWS_PER_STORY = 100;

function eventAt({ framework, store }: Services, story: string, seq: number): SettledEvent {
  const { state } = framework.get(story).log;
  const found = store.story(story).rows.settled(seq);
  if (found) return found;
  throw invalidCommand(`The story ${quote(story)} has no event ${seq}; its last is ${state.seq}.`);
}

function isRestartStop(event: StoryEvent | undefined): boolean {
  return event?.kind === 'instance' && event.reason === 'restarted';
}

export const historyHandlers = {
  'story.events': ({ story, after = 0, limit = MAX_PAGE }, { framework, store }, { caller }) => {
    const { story: id, base } = scopeOf(caller, story);
    const page = store.story(framework.get(id).id).journal.page(after, limit);
    return caller.role === 'console'
      ? page
      : { ...page, events: page.events.map((event) => redactFor(base, event)) };
  },

  'story.timeline': (params, { timelines, workspace, masked }, { session }) =>
    timelines.page(params, params.masked ? workspace.secrets : masked.hiddenFrom(session)),

  'story.inspect': ({ story, seq }, services, { session }) => {
    const { event: brief, settlement, abridged } = eventAt(services, story, seq);
    const { journal, rows } = services.store.story(story);
    // The stored brief of a write to a large link has only the part that was written.
    const event = abridged && brief.kind === 'link' ? abridge(journal.event(seq) ?? brief) : brief;
    const edit = services.framework.get(story).now.editOf(event);
    const changesOf = (...seqs: [number, number]): Change[] | null => {
      const [before, after] = seqs.map((one) => journal.event(one));
      return before && 'intent' in before && after && 'intent' in after
        ? changesBetween(before.intent, after.intent)
        : null;
    };
    const edited = edit && eventAt(services, story, edit.seq);
    const [next] = rows.after(seq, 1);
    let until = next ? next.event.seq - 1 : services.framework.get(story).log.state.seq;
    // The stop that begins a restart belongs to the restart's row, which follows it.
    while (next && until > seq && isRestartStop(journal.event(until))) until--;
    const found = services.framework.get(story);
    const behind = deliveryBehind(found, seq);
    const delivery = behind
      ? {
          seq: behind.seq,
          lane: laneOf(behind.path),
          debuggable: whyNotResendable(services, found, behind) === null,
        }
      : null;
    return {
      row: toRow(...services.masked.hiddenFrom(session).mask([brief, settlement, edit] as const)),
      until,
      event,
      settlement: settlement ?? null,
      abridged: abridged || edited?.abridged === true,
      changes: event.kind === 'intent' && event.previous ? changesOf(event.previous, seq) : null,
      edit: edited && { event: edited.event, changes: changesOf(seq, edited.event.seq) ?? [] },
      entities: entitiesIn(edit ?? event, () => services.framework.get(story).at(seq)),
      delivery,
    };
  },

  'story.effects': ({ story, seq }, services, { session }) => {
    const { event } = eventAt(services, story, seq);
    const { journal, rows } = services.store.story(story);
    const { log, readOnly } = services.framework.get(story);
    return effectsOf(event, {
      hidden: services.masked.hiddenFrom(session),
      later: journal.briefs(seq + 1, log.state.seq),
      settlementOf: (delivery) => rows.settled(delivery)?.settlement,
      now: readOnly ? (journal.event(log.state.seq)?.time ?? event.time) : log.clock.now(),
    });
  },

  'story.note': ({ story, text, failure }, { framework, store, logs }) => {
    const { id, log } = framework.active(story);
    if (failure) store.noteFailure(id, failure, log.state.seq);
    for (const line of text.split(/\r?\n/)) logs.write({ story: id, path: [] }, 'host', line);
  },

  'story.logs': async ({ story, after, around, limit = MAX_PAGE, lane, text }, services) => {
    await services.processes.outputCaughtUp(services.framework.withAgents(services.framework.get(story)));
    const { logs } = services.store.story(services.framework.get(story).id);
    const query = { limit, lane, text };
    let lines = after === undefined ? [] : logs.after(after, query);
    if (after === undefined) {
      const pivot =
        around === undefined ? Infinity : logs.lineAt(eventAt(services, story, around).event.time);
      const later = logs.after(pivot, { ...query, limit: Math.ceil(limit / 2) });
      lines = [...logs.upTo(pivot, { ...query, limit: limit - later.length }), ...later];
    }
    const earlier = lines[0] !== undefined && logs.upTo(lines[0].id - 1, { ...query, limit: 1 }).length > 0;
    return { lines, earlier, dropped: logs.dropped() };
  },

  'intent.history': (_params, { framework, store }) => {
    const recent = framework.stories
      .slice(-HISTORY_STORIES)
      .flatMap(({ id, log }) =>
        store
          .story(id)
          .rows.from(Math.max(0, log.state.rows - HISTORY_ROWS_PER_STORY), HISTORY_ROWS_PER_STORY),
      )
      .flatMap(({ event, abridged }): EventOf<'intent' | 'rejected'>[] =>
        !abridged && (event.kind === 'intent' || event.kind === 'rejected') ? [event] : [],
      )
      .sort((a, b) => b.time - a.time)
      .map(({ path, from, intent }) => ({ name: path.at(-1) ?? '', as: from, intent }));
    const distinct = new Map(recent.map((sent) => [JSON.stringify(sent), sent]));
    return { intents: [...distinct.values()].slice(0, HISTORY_LENGTH) };
  },
} satisfies MethodHandlers<typeof historyMethods>;
