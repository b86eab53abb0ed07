import { pagesOf, viewLines, type ShownView } from '../../automation/view-lines.js';
import { getOrCreate } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import { DEFAULT_PAGE_SIZE } from '../../common/pages/limits.js';
import { quote } from '../../common/text/words.js';
import { laneOf, laneOfEvent } from '../../framework/paths.js';
import { isLaunch } from '../../framework/state/launches.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { PageSize, SizeOfPage } from '../../protocol/schemas/pages.js';
import type { View } from '../../protocol/values.js';
import { escapeReferences } from '../../scenario-format/variables.js';

interface LastReading {
  reading: EventOf<'reading'>;
  /** No gesture has come since. */
  isCurrent: boolean;
  /** The page has since changed in a way that a replay cannot follow, so later readings do not count. */
  isFinal?: true;
}

const textsOf = ({ lines }: EventOf<'reading'>): string[] => lines.map(({ text }) => text);

interface LanePages {
  /** The number of its latest `view` event. */
  shown: number;
  /** By page. */
  readings: Map<string, LastReading>;
  /** When its latest gesture came, that gesture's page had nothing left to do. */
  wasAtRest?: boolean;
  /** The lines that a step has expected last, without what was typed. */
  expected?: string;
}

/** Follows what the pages of a recording show, and at what size. */
export class RecordedPages {
  private readonly lanes = new Map<string, LanePages>();
  /** By lane and page: the size that the steps so far give it. */
  private readonly sizes = new Map<string, PageSize>();

  constructor(
    private readonly views: ReadonlyMap<string, View>,
    private readonly notes: Set<string>,
  ) {}

  follow(event: StoryEvent): void {
    const lane = laneOfEvent(event) ?? '';
    if (isLaunch(event)) this.lanes.delete(lane);
    const pages = getOrCreate(this.lanes, lane, (): LanePages => ({ shown: 0, readings: new Map() }));
    if (event.kind === 'view') pages.shown = event.seq;
    if (event.kind === 'reading') this.takeReading(pages, event);
    const last = event.kind === 'gesture' && pages.readings.get(event.page);
    if (!last) return;
    pages.wasAtRest = last.isCurrent && !last.reading.isBusy && last.reading.dueMs === undefined;
    last.isCurrent = false;
  }

  wasAtRest(lane: string): boolean {
    return this.lanes.get(lane)?.wasAtRest ?? false;
  }

  /** Whether the lane's pages show other lines than a step has expected last. What was typed does not count. */
  hasChanged(lane: string): boolean {
    return this.fingerprintOf(lane) !== this.lanes.get(lane)?.expected;
  }

  /** The view for a step to expect, given the lane's events in that step. Undefined if there is nothing new to expect. */
  expect(lane: string, events: StoryEvent[]): ShownView | undefined {
    const isSpokenTo = events.some(
      (event) =>
        ['view', 'intent', 'tap'].includes(event.kind) ||
        (event.kind === 'gesture' && event.action === 'tap'),
    );
    const isRead = events.some(({ kind }) => kind === 'reading');
    if (!isSpokenTo && !(isRead && this.hasChanged(lane))) return undefined;
    // A replay reads what its hover has brought up, and a recording does not.
    const isHover = events.some((event) => event.kind === 'gesture' && event.action === 'hover');
    if (isHover && !isSpokenTo) return undefined;
    const pages = this.lanes.get(lane);
    if (pages && !isHover) pages.expected = this.fingerprintOf(lane);
    return this.viewOf(lane, isHover);
  }

  /** The sizes that have changed since it was last asked. */
  takeSizes(): SizeOfPage[] | undefined {
    const changed = [...this.lanes].flatMap(([lane, { readings }]) => {
      const blocks = pagesOf(this.views.get(lane) ?? []);
      return blocks.flatMap(({ id }): SizeOfPage[] => {
        const { size } = readings.get(id)?.reading ?? {};
        const key = JSON.stringify([lane, blocks.length > 1 && id]);
        if (!size || sameJson(size, this.sizes.get(key) ?? DEFAULT_PAGE_SIZE)) return [];
        this.sizes.set(key, size);
        return [{ ...escapeReferences({ in: lane, page: blocks.length > 1 ? id : undefined }), ...size }];
      });
    });
    return changed.length > 0 ? changed : undefined;
  }

  private takeReading({ readings }: LanePages, reading: EventOf<'reading'>): void {
    const last = readings.get(reading.page);
    if (last?.isFinal || (reading.isUnrepeatable && reading.isBusy)) return;
    const hasChangedItself =
      last?.reading.shown === reading.shown && !sameJson(textsOf(last.reading), textsOf(reading));
    if (last && reading.isUnrepeatable && hasChangedItself) {
      last.isFinal = true;
      this.notes.add(
        `The page of ${quote(laneOf(reading.path))} changed itself after something that no step can do, such as a drag. A replay cannot repeat that, so the lines of that page are not expected afterwards.`,
      );
      return;
    }
    this.noteTakeOver(last?.reading, reading);
    readings.set(reading.page, { reading, isCurrent: true });
  }

  private viewOf(lane: string, isUnread = false): ShownView | undefined {
    const { shown, readings } = this.lanes.get(lane) ?? {};
    return this.views.get(lane)?.map((block) => {
      if (block.type !== 'page') return block;
      const { reading, isCurrent, isFinal } = readings?.get(block.id) ?? {};
      const holds = !isUnread && isCurrent && reading?.shown === shown && !reading?.isBusy;
      if (holds) return { ...block, content: reading };
      return { ...block, unread: !reading || isFinal ? 'always' : 'now' };
    });
  }

  private fingerprintOf(lane: string): string {
    return JSON.stringify(viewLines(this.viewOf(lane) ?? []).filter(({ kind }) => kind !== 'value'));
  }

  /** To record more, the Stage loads the page anew, and so without what earlier steps have done in it. */
  private noteTakeOver(before: EventOf<'reading'> | undefined, after: EventOf<'reading'>): void {
    if (before?.byHost && !after.byHost && !sameJson(textsOf(before), textsOf(after)))
      this.notes.add(
        `The page of ${quote(laneOf(after.path))} was loaded anew for you, and showed something else than the steps had left in it. Run the scenario to check the new steps.`,
      );
  }
}
