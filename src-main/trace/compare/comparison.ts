import { Classifier, factsOfStory, isFromConsole } from '../../automation/variable-values/classifier.js';
import { RunComparer } from '../../automation/variable-values/run-comparer.js';
import type { Period } from '../../automation/variable-values/times.js';
import { linesOf } from '../../automation/view-lines.js';
import { differencesBetween } from '../../common/diff/value-diff.js';
import { quote, truncate } from '../../common/text/words.js';
import { laneOf } from '../../framework/paths.js';
import { toChanges } from '../../framework/queries/changes.js';
import { toRow } from '../../framework/queries/timeline-rows.js';
import { isSettlement } from '../../framework/state/launches.js';
import type { ComparedLine, IgnoredValues, StoryDifference } from '../../protocol/schemas/comparison.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Change } from '../../protocol/schemas/stories.js';
import type { Json } from '../../protocol/values.js';
import { alignStories, type Line } from './alignment.js';
import { comparablesOf, type Comparable } from './comparable-events.js';
import { withComparablePages } from './page-events.js';

const MOST_QUOTED = 3;
const DETAIL_LENGTH = 160;
const ALIGNED_LENGTH = 32 * 1024;

export interface ComparedStory {
  name: string;
  events: StoryEvent[];
}

function sideOf({ event, path, cause }: Comparable): NonNullable<ComparedLine['a']> {
  const { label, title, detail, error, thrown, race } = toRow(event, undefined);
  let words: string | undefined = detail;
  if (error) words = thrown ?? error.message;
  else if (event.kind === 'view') words = race?.message ?? linesOf(event.view).join(' · ');
  else if (event.kind === 'reading') words = event.lines.map(({ text }) => text).join(' · ');
  else if (isSettlement(event)) words = JSON.stringify(event.result);
  const otherLabel = event.kind === 'intent' ? event.outcome : label;
  return {
    seq: event.seq,
    lane: laneOf(path),
    label: isSettlement(event) && !error ? 'answered' : otherLabel,
    title: isSettlement(event) && cause ? toRow(cause.event, undefined).title : title,
    detail: truncate(words ?? '', DETAIL_LENGTH),
  };
}

function subjectOf(item: Comparable): string {
  const { title, label } = sideOf(item);
  switch (item.event.kind) {
    case 'intent':
    case 'rejected':
    case 'redelivery':
      return `the intent ${title}`;
    case 'released':
      return `the edit of ${title}`;
    case 'tap':
      return `the tap on ${quote(title)}`;
    case 'result':
    case 'answer':
      return `the answer to ${item.cause?.event.kind === 'tap' ? `the tap on ${quote(title)}` : title}`;
    case 'link':
    case 'link-refused':
      return `the write to the link ${quote(item.event.name)}`;
    case 'entity':
    case 'entity-refused':
      return 'the entity';
    case 'view':
      return 'the view';
    case 'reading':
      return `the page ${quote(title)}`;
    default:
      return `the event ${quote(label)}`;
  }
}

const shown = (value: Json | undefined): string =>
  value === undefined ? 'nothing' : truncate(JSON.stringify(value), 80);

const handlingOf = ({ event, cause }: Comparable): Period => [(cause?.event ?? event).time, event.time];

/** A page's code chooses the values of its taps, so they may vary as a module's values do. */
const isFromPerson = (event: StoryEvent): boolean =>
  isFromConsole(event) && !(event.kind === 'tap' && event.page !== undefined);

/** A person wrote a stub's answer too. */
const isWrittenByPerson = ({ event, role, cause }: Comparable): boolean =>
  isFromPerson(event) ||
  (role === 'result' && cause !== undefined && 'runner' in cause.event && cause.event.runner === 'stub');

const classifierOf = ({ events }: ComparedStory): Classifier =>
  new Classifier(factsOfStory(events, isFromPerson));

/** Two stories, aligned by instance and cause, in order of time. */
export class Comparison {
  /** The indexes of the lines that differ. */
  readonly differing: number[] = [];
  /** The ids of the first story that were taken as generated, each with its partner. */
  readonly generated: [string, string][];
  readonly ignored: IgnoredValues;
  private readonly lines: (Line & { changes?: Change[] })[];
  private readonly names: { a: string; b: string };

  /** `ignoredKeys` name values that may differ, wherever they are. */
  constructor(a: ComparedStory, b: ComparedStory, ignoredKeys: string[] = []) {
    const runs = new RunComparer(classifierOf(a), classifierOf(b), ignoredKeys);
    // Masking is slow, and the start of a large value is enough to align it. Comparing then reads all of it.
    const mask = (text: string): string =>
      runs.mask(text.slice(0, 2 * ALIGNED_LENGTH)).slice(0, ALIGNED_LENGTH);
    this.names = { a: a.name, b: b.name };
    const [first, second] = withComparablePages(a.events, b.events);
    this.lines = alignStories(comparablesOf(first, mask), comparablesOf(second, mask));
    this.lines.forEach((line, place) => {
      if (line.a && line.b) {
        const isSent = isWrittenByPerson(line.a) || isWrittenByPerson(line.b);
        const comparer = runs.comparer(handlingOf(line.a), handlingOf(line.b), isSent);
        const changes = toChanges(differencesBetween(line.a.content, line.b.content, comparer));
        // Entities are identified by reference, so their order does not matter.
        if (changes.length === 0 && (!line.a.moved || line.a.event.kind === 'entity')) return;
        line.changes = changes;
      }
      this.differing.push(place);
    });
    this.generated = runs.generated;
    this.ignored = runs.ignored;
  }

  get total(): number {
    return this.lines.length;
  }

  get differences(): StoryDifference[] {
    return this.differing.flatMap((place) => this.differenceAt(place) ?? []);
  }

  page(offset: number, limit: number): ComparedLine[] {
    return this.lines.slice(offset, offset + limit).map(({ a, b, changes = [] }, index) => ({
      a: a ? sideOf(a) : null,
      b: b ? sideOf(b) : null,
      difference: this.differenceAt(offset + index),
      changes,
    }));
  }

  private differenceAt(place: number): StoryDifference | null {
    const { a, b, changes } = this.lines[place] ?? {};
    const item = b ?? a;
    if (!item || (a && b && !changes)) return null;
    const { detail } = sideOf(item);
    const quoted = changes
      ?.slice(0, MOST_QUOTED)
      .map(({ where, before, after }) => `${where} was ${shown(before)}, and is ${shown(after)}`);
    const about = detail && `: ${detail}`;
    const more = changes && changes.length > MOST_QUOTED ? '; and more' : '';
    let words = `is only in ${quote(a ? this.names.a : this.names.b)}${about}`;
    if (quoted)
      words = quoted.length === 0 ? `comes in another order${about}` : `differs: ${quoted.join('; ')}${more}`;
    return {
      path: item.path,
      kind: item.event.kind,
      message: `${laneOf(item.path) || 'The console'}: ${subjectOf(item)} ${words}`,
    };
  }
}
