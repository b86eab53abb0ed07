import type { Session } from '../../bus/session.js';
import { getOrCreate } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import { shortenedReading } from '../../common/pages/lines.js';
import { truncate } from '../../common/text/words.js';
import { poll } from '../../automation/poll.js';
import { laneOf } from '../../framework/paths.js';
import type { Story } from '../../framework/running/story.js';
import { isLive, type Lane } from '../../framework/state/fold.js';
import { readThrown } from '../../launcher/thrown.js';
import type { Gesture, PageFault, PageReading } from '../../protocol/schemas/pages.js';
import type { InstancePath } from '../../protocol/values.js';
import { deadlineIn, timestamp } from '../../timing/clock.js';
import type { TypedPasswords } from '../secrets/typed-passwords.js';
import type { PageStacks } from './page-stacks.js';

/** For one gesture or one view. A page that changes for ever would fill its story. */
const MOST_READINGS = 40;
/** For one page of one process. The log has the rest. */
const MOST_FAULTS = 10;
const FAULT_LENGTH = 1000;
/** How long a recording waits for a console to read a page, and at most for a toast to go. */
const READING_MS = 2500;
const LATE_CHANGE_MS = 6000;

export interface PagePlace {
  story: Story;
  path: InstancePath;
  page: string;
  byHost?: true;
}

interface Tally {
  readings: number;
  faults: Set<string>;
}

/** Appends what pages show, what is done in them and how they fail, within limits. */
export class PageEvents {
  private readonly tallies = new WeakMap<Lane['life'], Map<string, Tally>>();
  /** Two consoles draw a page apart, each at its own size, so a story takes the readings of one. */
  private readonly readers = new WeakMap<Story, Session>();
  private readonly closed = new WeakSet<Session>();
  private readonly watched = new WeakSet<Session>();

  constructor(
    private readonly root: string,
    private readonly stacks: PageStacks,
    private readonly passwords: TypedPasswords,
  ) {}

  /** Whether the story takes this console's readings. The first console has it, until a person acts in another. */
  claim(place: PagePlace, session: Session, hasActed: boolean): boolean {
    if (!this.watched.has(session)) void session.closed.then(() => this.closed.add(session));
    this.watched.add(session);
    if (hasActed || !this.hasReader(place.story)) this.readers.set(place.story, session);
    this.awaitReading(place);
    return this.readers.get(place.story) === session;
  }

  /** A console has the page, so a recording waits for what it shows. */
  awaitReading(place: PagePlace): void {
    const lane = laneShowing(place);
    if (lane) this.tallyOf(lane, place.page);
  }

  addReading(place: PagePlace, whole: PageReading, picture?: string): void {
    const lane = laneShowing(place);
    if (!lane) return;
    const { story, ...where } = place;
    const reading = shortenedReading(whole);
    const tally = this.tallyOf(lane, place.page);
    const last = story.now.reading(lane, place.page);
    const isNewStep = last?.shown !== reading.shown || last.seq < (lane.pages.get(place.page)?.gesture ?? 0);
    if (isNewStep) tally.readings = 0;
    const isRepeat = !isNewStep && place.byHost === last.byHost && isSameReading(last, reading);
    if (
      picture === undefined
        ? isRepeat || tally.readings >= MOST_READINGS
        : picture === last?.picture && isRepeat
    )
      return;
    tally.readings++;
    story.log.append({ kind: 'reading', ...where, ...reading, picture });
  }

  addGesture(place: PagePlace, gesture: Gesture): void {
    const lane = laneShowing(place);
    if (!lane) return;
    const { story, ...where } = place;
    // What the host types comes from a scenario or a test, which has it as a secret already if it is one.
    const secret = gesture.isPassword && !place.byHost ? this.learnPassword(place, lane, gesture) : undefined;
    const text = secret === undefined ? gesture.text : undefined;
    story.log.append({ kind: 'gesture', ...where, from: [], ...gesture, text, secret });
  }

  /** Resolves to the fault in words, or to undefined for an error that the page's own code has dealt with. */
  async addFault(place: PagePlace, { message, stack, loggedAt }: PageFault): Promise<string | undefined> {
    const life = laneShowing(place)?.life;
    if (loggedAt !== undefined && !(await this.stacks.isInFramework(loggedAt))) return undefined;
    const thrown = stack ? readThrown(this.root, await this.stacks.withSources(stack), Infinity) : undefined;
    const words = truncate(await this.stacks.withSources(message), FAULT_LENGTH);
    const { story, ...where } = place;
    // The fault stays a fault if its page has gone meanwhile.
    const lane = story.log.state.lanes.get(laneOf(place.path));
    if (!lane || lane.life !== life || lane.removed) return words;
    const { faults } = this.tallyOf(lane, place.page);
    const key = JSON.stringify([place.byHost, words]);
    if (faults.has(key) || faults.size >= MOST_FAULTS) return words;
    faults.add(key);
    story.log.append({
      kind: 'page-fault',
      ...where,
      error: { status: 'HANDLER_REJECTED', message: words },
      thrown,
    });
    return words;
  }

  /** Waits for a console to say what its pages show now, so that a recording has the end of the story. */
  async untilRead(story: Story): Promise<void> {
    const isLate = deadlineIn(READING_MS);
    const isAwaited = (lane: Lane, page: string): boolean => {
      const reading = story.now.reading(lane, page);
      if (reading?.dueMs !== undefined && reading.dueMs < LATE_CHANGE_MS)
        if (timestamp() < reading.time + reading.dueMs + READING_MS) return true;
      const isCurrent = reading?.shown === lane.view && reading.seq > (lane.pages.get(page)?.gesture ?? 0);
      const hasFailed = !reading && lane.pages.has(page);
      return !isLate() && !hasFailed && (!isCurrent || reading.isBusy === true);
    };
    const isUnread = (): boolean =>
      [...story.log.state.lanes.values()].some((lane) =>
        [...(this.tallies.get(lane.life)?.keys() ?? [])].some(
          (page) => laneShowing({ story, path: lane.path, page }) && isAwaited(lane, page),
        ),
      );
    const isOver = deadlineIn(LATE_CHANGE_MS + READING_MS);
    await poll(
      () => (this.hasReader(story) || !this.readers.has(story)) && isUnread(),
      (unread) => !unread,
      isOver,
    );
  }

  private hasReader(story: Story): boolean {
    const reader = this.readers.get(story);
    return reader !== undefined && !this.closed.has(reader);
  }

  private learnPassword({ story, page }: PagePlace, lane: Lane, gesture: Gesture): string | undefined {
    const before = story.log.journal.event(lane.pages.get(page)?.gesture ?? 0);
    // More of the same password makes its beginning no secret of its own.
    if (gesture.continues && before?.kind === 'gesture' && before.secret !== undefined)
      this.passwords.retract(story.id, before.secret);
    return gesture.text
      ? this.passwords.learn(story.id, gesture.control?.label ?? '', gesture.text)
      : undefined;
  }

  private tallyOf({ life }: Lane, page: string): Tally {
    const pages = this.tallies.get(life) ?? new Map<string, Tally>();
    this.tallies.set(life, pages);
    return getOrCreate(pages, page, () => ({ readings: 0, faults: new Set() }));
  }
}

/** The page's lane, if its instance is live and still shows the page. */
function laneShowing({ story, path, page }: PagePlace): Lane | undefined {
  const lane = story.log.state.lanes.get(laneOf(path));
  if (!lane || !isLive(lane) || story.readOnly) return undefined;
  return story.now.view(lane)?.some((block) => block.type === 'page' && block.id === page) ? lane : undefined;
}

function isSameReading(a: PageReading, b: PageReading): boolean {
  const contentOf = ({ lines, more, size, isBusy, motion, dueMs }: PageReading): unknown[] => [
    lines.map(({ kind, text }) => [kind, text]),
    [more ?? 0, size, isBusy ?? false, motion !== undefined, dueMs !== undefined],
  ];
  return sameJson(contentOf(a), contentOf(b));
}
