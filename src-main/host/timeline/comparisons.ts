import { quote } from '../../common/text/words.js';
import type { Framework } from '../../framework/framework.js';
import { limitExceeded } from '../../protocol/errors.js';
import { MAX_PAGE } from '../../protocol/limits.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Store } from '../../store/store.js';
import { after, type Timer } from '../../timing/clock.js';
import { TimeSlices } from '../../timing/incremental.js';
import { Comparison, type ComparedStory } from '../../trace/compare/comparison.js';

/** Both stories are held in memory, and the host does nothing else while it lines them up. */
const MOST_EVENTS = 250_000;
const MOST_PLACES = 10_000;
const MOST_GENERATED = 100;
const KEPT_MS = 60_000;

/** Pages through a comparison of two stories. The latest is kept for as long as it is being read. */
export class Comparisons {
  private latest: { key: string; comparison: Promise<Comparison> } | undefined;
  private timer: Timer | undefined;

  constructor(
    private readonly framework: Framework,
    private readonly store: Store,
  ) {}

  async page(params: Params<'story.compare'>): Promise<Result<'story.compare'>> {
    const { a, b, until, offset = 0, limit = 100 } = params;
    const first = this.extentOf(a, until?.a);
    const second = this.extentOf(b, until?.b);
    const key = JSON.stringify([first, second]);
    if (this.latest?.key !== key) {
      const comparison = Promise.all([this.read(first), this.read(second)]).then(
        (both) => new Comparison(...both),
      );
      this.latest = { key, comparison };
    }
    this.timer?.cancel();
    this.timer = after(
      KEPT_MS,
      () => {
        this.latest = undefined;
      },
      { ref: false },
    );
    const comparison = await this.latest.comparison;
    const { total, differing } = comparison;
    return {
      total,
      differences: differing.length,
      differing: differing.slice(0, MOST_PLACES),
      generated: comparison.generated.slice(0, MOST_GENERATED).map(([one, other]) => ({ a: one, b: other })),
      offset,
      lines: comparison.page(offset, limit),
    };
  }

  private extentOf(name: string, until = Infinity): Extent {
    const { journal, state } = this.framework.get(name).log;
    const last = Math.min(until, state.seq);
    if (last <= MOST_EVENTS) return { name, id: journal.id, last };
    throw limitExceeded(
      `${quote(name)} has more than ${MOST_EVENTS.toLocaleString('en-US')} events. Compare it with "storyscope diff".`,
    );
  }

  private async read({ name, last }: Extent): Promise<ComparedStory> {
    const events: StoryEvent[] = [];
    const slices = new TimeSlices();
    for (let more = true; more && events.length < last; await slices.yieldIfDue()) {
      const page = this.store
        .story(name)
        .journal.page(events.length, Math.min(MAX_PAGE, last - events.length));
      events.push(...page.events);
      more = page.more;
    }
    return { name, events };
  }
}

interface Extent {
  name: string;
  /** A later story may take the name. */
  id: number;
  last: number;
}
