import type { Framework } from '../framework/framework.js';
import { toRow } from '../framework/queries/timeline-rows.js';
import type { Params, Result } from '../protocol/methods/index.js';
import type { TimelineFilter } from '../protocol/stories.js';
import type { Store, StoredStory } from '../store/store.js';
import { TimelineSearch } from './timeline-search.js';

const DEFAULT_PAGE = 100;
const KEPT_SEARCHES = 4;

/** Pages through a story's timeline without ever holding it whole. */
export class Timelines {
  private readonly searches = new Map<string, TimelineSearch>();

  constructor(
    private readonly framework: Framework,
    private readonly store: Store,
  ) {}

  async page({
    story,
    offset,
    around,
    limit = DEFAULT_PAGE,
    filter = {},
  }: Params<'story.timeline'>): Promise<Result<'story.timeline'>> {
    const { state } = this.framework.get(story).log;
    const stored = this.store.story(story);
    const search = Object.values(filter).some(Boolean) ? this.searchFor(stored, filter) : undefined;
    const searching = (await search?.advance()) ?? false;
    const total = search?.matches.length ?? state.rows;

    const placeOf = (seq: number): number =>
      search ? search.matches.filter((match) => match < seq).length : stored.rows.placeOf(seq);
    const first =
      offset ??
      Math.max(
        0,
        Math.min(total - limit, around === undefined ? total : placeOf(around) - Math.floor(limit / 2)),
      );
    const found = search
      ? search.matches.slice(first, first + limit).flatMap((seq) => stored.rows.settled(seq) ?? [])
      : stored.rows.from(first, Math.min(limit, Math.max(0, total - first)));
    return {
      total,
      offset: first,
      searching,
      rows: found.map(({ event, settlement }) => toRow(event, settlement)),
    };
  }

  private searchFor({ journal, rows }: StoredStory, filter: TimelineFilter): TimelineSearch {
    const key = JSON.stringify([journal.id, filter.text, filter.lane, filter.kind, filter.outcome]);
    const search = this.searches.get(key) ?? new TimelineSearch(rows, filter);
    this.searches.delete(key);
    this.searches.set(key, search);
    for (const oldest of [...this.searches.keys()].slice(0, -KEPT_SEARCHES)) this.searches.delete(oldest);
    return search;
  }
}
