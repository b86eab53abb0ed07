import { quote } from '../../common/text/words.js';
import { MAX_TRACE_BYTES } from '../../common/trace-limit.js';
import type { Framework } from '../../framework/framework.js';
import { limitExceeded } from '../../protocol/errors.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import type { ComparedLine } from '../../protocol/schemas/comparison.js';
import type { Store } from '../../store/store.js';
import { after, type Timer } from '../../timing/clock.js';
import { LINES_PER_CHUNK, type JobResult } from '../jobs/jobs.js';
import { runJob } from '../jobs/run-job.js';
import { storedPages } from '../jobs/stored-pages.js';

/** The host keeps a line for each event, for as long as the comparison is being read. */
const MOST_EVENTS = 250_000;
const MOST_PLACES = 10_000;
const MOST_GENERATED = 100;
const KEPT_MS = 60_000;

export const COMPARE_LESS = 'Play the part that matters in new stories, and compare those.';

interface Extent {
  name: string;
  /** A later story may take the name. */
  id: number;
  last: number;
}

/** Pages through a comparison of two stories. The latest is kept for as long as it is being read. */
export class Comparisons {
  private latest: { key: string; comparison: Promise<JobResult<'comparison'>> } | undefined;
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
      const comparison = runJob({
        name: 'comparison',
        input: { names: [a, b], mostGenerated: MOST_GENERATED },
        stories: [this.pagesOf(first), this.pagesOf(second)],
        remedy: COMPARE_LESS,
      });
      this.latest = { key, comparison };
    }
    this.timer?.cancel();
    const { total, differing, generated, ignored, chunks } = await this.latest.comparison.finally(() =>
      this.keepForAWhile(),
    );
    const start = Math.floor(offset / LINES_PER_CHUNK);
    const lines = chunks
      .slice(start, Math.ceil((offset + limit) / LINES_PER_CHUNK))
      .flatMap((chunk) => JSON.parse(chunk) as ComparedLine[])
      .slice(offset % LINES_PER_CHUNK);
    return {
      total,
      differences: differing.length,
      differing: differing.slice(0, MOST_PLACES),
      generated: generated.map(([one, other]) => ({ a: one, b: other })),
      ignored,
      offset,
      lines: lines.slice(0, limit),
    };
  }

  private keepForAWhile(): void {
    this.timer?.cancel();
    const forget = (): void => {
      this.latest = undefined;
    };
    this.timer = after(KEPT_MS, forget, { ref: false });
  }

  private extentOf(name: string, until = Infinity): Extent {
    const { journal, state } = this.framework.get(name).log;
    const last = Math.min(until, state.seq);
    if (last <= MOST_EVENTS) return { name, id: journal.id, last };
    throw limitExceeded(
      `${quote(name)} has more than ${MOST_EVENTS.toLocaleString('en-US')} events. Compare it with "storyscope diff".`,
    );
  }

  private pagesOf({ name, last }: Extent): AsyncIterable<string> {
    const refusal = limitExceeded(
      `${quote(name)} has more than 256 MiB of events, which is the limit. ${COMPARE_LESS}`,
    );
    return storedPages(this.store.story(name).journal, last, { bytes: MAX_TRACE_BYTES, refusal });
  }
}
