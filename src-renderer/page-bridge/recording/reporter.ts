import { shortenedReading } from '@common/pages/lines';
import type { PageReading } from '@protocol';
import { lastDueMs, onStir, ownTimeout, rest, workInHand, type Cause } from '../activity';
import { onMutation } from '../mutations';
import type { PageState } from '../page-state';
import { isInputUnrepeatable } from '../prompts';
import { readUnhovered } from '../reading/read-page';
import { toReading } from '../reading/to-reading';

const LONGEST_PAUSE_MS = 1000;
/** Reading takes at most about one part in this many of a page's time. */
const TIME_SHARE = 5;
/** Two show which lines a repeating timer changes. More would only fill the story. */
const MOST_TICKS = 3;

/** Says what a page on the Stage shows, whenever it has changed and come to rest. */
export class Reporter {
  /** While it is true, a gesture is under way, and what the page shows belongs after that gesture. */
  isHeld = (): boolean => false;
  private isStale = true;
  private isScheduled = false;
  /** Since the last gesture or data. */
  private attempts = 0;
  private ticks = 0;
  private costMs = 0;
  private last: { content: string; state: string } | undefined;
  /** Of the changes since the last reading. */
  private causes = new Set<Cause | undefined>();
  private lateSince: number | undefined;
  private hasTicked = false;
  /** Since it was last at rest, input that no gesture describes has changed the page. */
  private isUnrepeatable = false;
  /** The focus has left for the console. A replay's page keeps it, so what that changes is not reported. */
  private isLeft = false;

  constructor(
    private readonly page: PageState,
    private readonly send: (reading: PageReading) => void,
  ) {
    onStir((cause) => this.schedule(cause));
    onMutation((_records, context) => {
      this.causes.add(context?.cause);
      this.hasTicked ||= context?.cause === 'tick';
      this.isUnrepeatable ||= isInputUnrepeatable() && (context?.cause ?? 'person') === 'person';
      if (context?.cause === 'late')
        this.lateSince = Math.min(this.lateSince ?? Infinity, context.since ?? Infinity);
    });
    addEventListener('resize', () => this.schedule('module'));
    addEventListener('blur', ({ target }) => target === window && this.leave(), true);
  }

  /** A gesture has been sent, which needs a reading after it even if nothing changes. */
  afterGesture(): void {
    this.last = undefined;
    this.schedule('person');
  }

  /** Call it before a gesture. It reports a page that is still at work too, but only if that has changed. */
  flush(): void {
    if (this.isStale && !this.isLeft) this.report(true);
  }

  private leave(): void {
    if (!workInHand(true).quick) this.flush();
    this.isLeft = !this.isStale;
  }

  private schedule(cause: Cause | undefined): void {
    this.isStale = true;
    if (cause === 'person' || cause === 'module') {
      this.causes.add(cause);
      this.attempts = 0;
      this.ticks = 0;
    }
    if (cause !== undefined && cause !== 'hover' && cause !== 'tick' && cause !== 'timer')
      this.isLeft = false;
    if (this.isScheduled) return;
    this.isScheduled = true;
    const pauseMs = Math.max(TIME_SHARE * this.costMs, Math.min(LONGEST_PAUSE_MS, 20 * this.attempts ** 2));
    ownTimeout(() => void this.reportAtRest(), pauseMs);
  }

  private async reportAtRest(): Promise<void> {
    await rest(true);
    this.isScheduled = false;
    if (this.isStale && !this.isLeft) this.report(false);
  }

  private report(isForced: boolean): void {
    if (!this.page.hasStarted || this.isHeld() || innerWidth === 0 || innerHeight === 0) return;
    const { quick, repeating } = workInHand(true);
    this.hasTicked &&= repeating !== undefined;
    const causes = [...this.causes].filter((cause) => cause !== 'hover');
    const isTick = this.hasTicked && causes.length > 0 && causes.every((cause) => cause === 'tick');
    if (isTick && this.ticks >= MOST_TICKS && !isForced) return;
    const isLate =
      this.lateSince !== undefined && causes.every((cause) => cause === 'late' || cause === 'tick');

    const began = performance.now();
    const seen = shortenedReading(toReading(readUnhovered(), this.page.questions, this.page.shown));
    this.costMs = performance.now() - began;
    const reading: PageReading = {
      ...seen,
      isBusy: quick !== undefined || this.page.unansweredTaps > 0 || undefined,
      lateMs: isLate ? Math.round(performance.now() - (this.lateSince ?? 0)) : undefined,
      dueMs: lastDueMs(),
      isUnrepeatable: this.isUnrepeatable || undefined,
    };
    if (this.hasTicked) reading.motion = isTick ? 'ticked' : 'ticking';
    const content = JSON.stringify(seen);
    const state = JSON.stringify([reading.isBusy, reading.dueMs === undefined, this.hasTicked]);
    this.attempts++;
    this.isStale = false;
    this.causes = new Set();
    this.lateSince = undefined;
    if (!reading.isBusy) this.isUnrepeatable = false;
    if (reading.isBusy && quick) this.schedule(undefined);
    if (content === this.last?.content && (state === this.last.state || reading.isBusy)) return;
    this.last = { content, state };
    if (isTick) this.ticks++;
    this.send(reading);
  }
}
