// A relaunched instance creates its entities again, but its children still hold the earlier ones. So it gets those.
import { sameJson } from '../../common/json/same-json.js';
import type { EventOf } from '../../protocol/schemas/events.js';
import type { Json } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import type { Lane } from '../state/fold.js';
import type { StoryLog } from '../state/story-log.js';

/** How many of an instance's latest entities it can get again. */
const REMEMBERED = 1000;

/** The entities that an instance had created before it was started again. Each can be claimed once. */
export class EarlierEntities {
  /** The numbers of their first events: those since the instance's latest intent in order, then older ones, newest first. */
  private readonly unclaimed: number[];
  private readonly latestIntent: number;

  constructor(
    private readonly log: StoryLog,
    { path, latestIntent }: Lane,
  ) {
    const key = laneOf(path);
    const all = [...log.state.creators.values()].filter(({ lane }) => lane === key).map(({ seq }) => seq);
    const recent = all.slice(-REMEMBERED);
    this.latestIntent = latestIntent;
    this.unclaimed = [
      ...recent.filter((seq) => seq > latestIntent),
      ...recent.filter((seq) => seq < latestIntent).reverse(),
    ];
  }

  /** The reference of one that began with this data. With `mayDiffer`, as by a time in it, the next of these types will do. */
  claim(types: string[], data: Json, mayDiffer: boolean): string | undefined {
    const found =
      this.find(types, (event) => sameJson(event.data, data)) ??
      (mayDiffer ? this.find(types, ({ seq }) => seq > this.latestIntent) : undefined);
    if (found) this.unclaimed.splice(this.unclaimed.indexOf(found.seq), 1);
    return found?.reference;
  }

  private find(
    types: string[],
    isWanted: (event: EventOf<'entity'>) => boolean,
  ): EventOf<'entity'> | undefined {
    for (const seq of this.unclaimed) {
      const event = this.log.journal.event(seq);
      if (event?.kind === 'entity' && sameJson(event.types, types) && isWanted(event)) return event;
    }
    return undefined;
  }
}
