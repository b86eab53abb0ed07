import type { Framework } from '../framework/framework.js';
import { toRow } from '../framework/rows.js';
import type { Params, Result } from '../protocol/methods.js';
import type { TimelineFilter } from '../protocol/stories.js';
import type { Store } from '../store/store.js';
import type { SettledEvent, StoryJournal } from '../store/story-journal.js';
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
    const { journal } = this.store.story(story);
    const search = Object.values(filter).some(Boolean) ? this.searchFor(journal, filter) : undefined;
    const searching = (await search?.advance(state.rows)) ?? false;
    const total = search?.matches.length ?? state.rows;

    const centred = (seq: number): number => {
      const place = journal.rowAt(seq);
      return (
        (search ? search.matches.filter((match) => match < place).length : place) - Math.floor(limit / 2)
      );
    };
    const first =
      offset ?? Math.max(0, Math.min(total - limit, around === undefined ? total : centred(around)));
    const found: SettledEvent[] = search
      ? search.matches.slice(first, first + limit).flatMap((place) => journal.rows(place, 1))
      : journal.rows(first, limit);
    return {
      total,
      offset: first,
      searching,
      rows: found.map(({ event, settlement }) => toRow(event, settlement)),
    };
  }

  private searchFor(journal: StoryJournal, filter: TimelineFilter): TimelineSearch {
    const key = JSON.stringify([journal.id, filter.text, filter.lane, filter.kind, filter.outcome]);
    const search = this.searches.get(key) ?? new TimelineSearch(journal, filter);
    this.searches.delete(key);
    this.searches.set(key, search);
    for (const oldest of [...this.searches.keys()].slice(0, -KEPT_SEARCHES)) this.searches.delete(oldest);
    return search;
  }
}
