import { append } from '../../common/collections.js';
import type { Secrets } from '../../common/secrets/secrets.js';
import type { Framework } from '../../framework/framework.js';
import { laneOf } from '../../framework/paths.js';
import { toRow } from '../../framework/queries/timeline-rows.js';
import { isDelivery } from '../../framework/state/launches.js';
import type { StoryLog } from '../../framework/state/story-log.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import type { Span } from '../../protocol/schemas/stories.js';
import type { Store, StoredStory } from '../../store/store.js';
import type { SettledEvent, TimelineRows } from '../../store/timeline-rows.js';
import { TimelineSearch, type SearchFilter } from './timeline-search.js';

const DEFAULT_PAGE = 100;
const KEPT_SEARCHES = 4;

/** More than these cannot be told apart on a lifeline. */
const MOST_EARLIER_SPANS_IN_A_LANE = 4;
const MOST_EARLIER_SPANS = 100;

/**
 * The spans of the deliveries on a page of rows, after those of the deliveries that were unanswered when the page
 * began.
 */
function spansAcross(page: SettledEvent[], log: StoryLog, rows: TimelineRows): Span[] {
  const open = new Map<string, number[]>();
  for (const [seq, path] of page[0] ? log.stateAt(page[0].event.seq - 1).unsettled : [])
    append(open, laneOf(path), seq);
  const earlier = [...open.values()]
    .flatMap((seqs) => seqs.slice(-MOST_EARLIER_SPANS_IN_A_LANE))
    .slice(0, MOST_EARLIER_SPANS)
    .flatMap((seq) => rows.settled(seq) ?? []);
  return [...earlier, ...page].flatMap(({ event, settlement }) => {
    if (!isDelivery(event)) return [];
    const failed = settlement?.error !== undefined;
    return { lane: laneOf(event.path), from: event.seq, to: settlement?.seq ?? null, failed };
  });
}

/** Pages through a story's timeline without ever holding it whole. */
export class Timelines {
  private readonly searches = new Map<string, TimelineSearch>();

  constructor(
    private readonly framework: Framework,
    private readonly store: Store,
  ) {}

  /** Secrets are hidden before a row shortens its values. */
  async page(params: Params<'story.timeline'>, hidden: Secrets): Promise<Result<'story.timeline'>> {
    const { story, offset, around, limit = DEFAULT_PAGE, filter = {}, withPages } = params;
    const { log, now } = this.framework.get(story);
    const { state } = log;
    const stored = this.store.story(story);
    const isFiltered = Object.values(filter).some(Boolean);
    const hidesPages = state.hasPageRows && !withPages && filter.kind !== 'page';
    const search = isFiltered || hidesPages ? this.searchFor(stored, { ...filter, hidesPages }) : undefined;
    let searching = (await search?.advance()) ?? false;
    // A caller that gave no filter does not know to ask again.
    while (search && searching && !isFiltered) searching = await search.advance();
    const total = search?.matches.length ?? state.rows;

    const placeOf = (seq: number): number =>
      search ? search.matches.filter((match) => match < seq).length : stored.rows.placeOf(seq);
    const wanted = around === undefined ? total : placeOf(around) - Math.floor(limit / 2);
    const first = offset ?? Math.max(0, Math.min(total - limit, wanted));
    const found = search
      ? search.matches.slice(first, first + limit).flatMap((seq) => stored.rows.settled(seq) ?? [])
      : stored.rows.from(first, Math.min(limit, Math.max(0, total - first)));
    return {
      total,
      offset: first,
      searching,
      spans: isFiltered ? [] : spansAcross(found, log, stored.rows),
      rows: found.map(({ event, settlement }) =>
        toRow(...hidden.mask([event, settlement, now.editOf(event)] as const)),
      ),
    };
  }

  private searchFor({ journal, rows }: StoredStory, filter: SearchFilter): TimelineSearch {
    const { text, lane, kind, outcome, hidesPages } = filter;
    const key = JSON.stringify([journal.id, text, lane, kind, outcome, hidesPages]);
    const search = this.searches.get(key) ?? new TimelineSearch(rows, filter);
    this.searches.delete(key);
    this.searches.set(key, search);
    for (const oldest of [...this.searches.keys()].slice(0, -KEPT_SEARCHES)) this.searches.delete(oldest);
    return search;
  }
}
