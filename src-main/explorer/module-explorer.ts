// Explores one module: searches, shrinks what it finds, and confirms that by replay.
import type { Fault } from '../automation/faults.js';
import { pagesOf } from '../automation/view-lines.js';
import { STRING_TYPE } from '../common/string-type.js';
import { listOf, quote } from '../common/text/words.js';
import type { ModuleCoverage } from '../protocol/schemas/exploring.js';
import { own } from '../protocol/values.js';
import { awakeTime } from '../timing/clock.js';
import type { ExploredModule } from './context.js';
import { ATTEMPTS, reproduces, type FindingDraft } from './finding-scenario.js';
import { Sequences, type Move } from './moves.js';
import { RaceSearch, type Suspect } from './races/races.js';
import { ResponseTimes } from './response-times.js';
import { shrink } from './shrink.js';
import { play, type Played } from './trial.js';

/** A round of the search for races follows this many sequences. */
const SEQUENCES_IN_A_ROUND = 4;
/** The fewest steps that a trial counts for, since its launch takes as long as many steps. */
const LEAST_COST = { sound: 10, faulty: 20 };
/** Shrinking a finding may take half as long as the search, and at least this long. */
const LEAST_SHRINKING_MS = 12_000;
const MOST_FINDINGS = 6;
const SURE_REPLAYS = 3;

export interface Listener {
  /** The causes that have a finding, or are getting one. The explorations of all modules share it. */
  causes: Set<string>;
  found(draft: FindingDraft): void;
  /** From 0 to 1. */
  advanced(share: number): void;
}

const causeKey = ({ url, cause }: Fault): string => `${url} ${cause}`;

export function emptyCoverage(url: string, module: string, skipped: string | null): ModuleCoverage {
  return {
    url,
    module,
    skipped,
    steps: 0,
    outOfTime: false,
    cutShort: false,
    actions: [],
    controls: 0,
    linkWrites: 0,
    overlaps: 0,
    resumes: 0,
    waived: 0,
    notCovered: [],
  };
}

export class ModuleExplorer {
  readonly coverage: ModuleCoverage;
  private readonly times = new ResponseTimes();
  private readonly uses = new Map<string, number>();
  private readonly sequences: Sequences;
  private began = 0;
  private spent = 0;
  private faults = 0;
  private neverStarts = false;

  constructor(
    private readonly subject: ExploredModule,
    private readonly listener: Listener,
  ) {
    const { url, name, filters, values, seed, samples } = subject;
    this.sequences = new Sequences(filters, values, seed, samples);
    const actions = new Set(filters.map(({ action }) => action));
    this.coverage = emptyCoverage(url, name, null);
    for (const action of actions) this.coverage.actions.push({ action, intents: 0 });
  }

  async explore(): Promise<void> {
    await this.makeValues();
    const { subject, times, sequences, uses, coverage } = this;
    const races = new RaceSearch(subject, times, sequences, (played) => this.record(played));
    // Each ask has its own parameters, so a later one does not replace an earlier one, as an intent does.
    let seeksRaces = !subject.isAgent;
    this.began = awakeTime();
    for (let number = 0; this.shouldContinue(); number++) {
      const moves = this.whileAllowed(sequences.sequence(number));
      await this.record(await play(subject, times, moves, { uses, waitsLong: number < 2 }));
      const isRoundDue = seeksRaces && number % SEQUENCES_IN_A_ROUND === 0;
      if (!isRoundDue || !this.shouldContinue() || times.waitsForPeople(subject.url)) continue;
      const suspect = await races.round(Math.floor(number / SEQUENCES_IN_A_ROUND), () => this.share < 1);
      if (suspect)
        seeksRaces = !(await this.outsideBudget((hasTime) => this.confirmRace(races, suspect, hasTime)));
    }
    coverage.outOfTime = this.hasMoreToTry;
    if (this.neverStarts) this.note('All that comes after its start.');
    if (this.faults >= MOST_FINDINGS)
      this.note(`The search ended after ${MOST_FINDINGS} faults. Fix these, and explore again.`);
    const unsent = coverage.actions.filter(({ intents }) => intents === 0).map(({ action }) => action);
    if (unsent.length > 0 && coverage.skipped === null)
      this.note(`No intent was sent for ${listOf(unsent, 'or')}.`);
  }

  private async makeValues(): Promise<void> {
    const { filters, values, signal, samples } = this.subject;
    const declared = filters.flatMap(({ parameters }) => parameters);
    await values.prepare([STRING_TYPE, ...declared.flatMap(({ types }) => types)], signal);
    signal.throwIfAborted();
    const inputs = declared.filter(({ direction }) => direction !== 'output');
    for (const type of new Set(inputs.flatMap(({ types }) => types)))
      if (values.of(type).length === 0)
        this.coverage.notCovered.push({ type, message: `The type ${type}: ${values.whyNone(type)}.` });
    if (samples.length > 0)
      this.note(
        'It declares no action, so it was sent only what scenarios send it, or else an intent with nothing in it.',
      );
    if (!this.sequences.canSend)
      this.coverage.skipped =
        filters.length === 0 ? 'It declares no action.' : 'No valid intent could be made for it.';
  }

  private get share(): number {
    return (awakeTime() - this.began) / this.subject.timeMs;
  }

  private get hasMoreToTry(): boolean {
    const { coverage, neverStarts, spent, faults, subject } = this;
    return coverage.skipped === null && !neverStarts && spent < subject.steps && faults < MOST_FINDINGS;
  }

  private shouldContinue(): boolean {
    return this.hasMoreToTry && this.share < 1;
  }

  private *whileAllowed(moves: Iterable<Move>): Generator<Move> {
    let left = this.subject.steps - this.spent;
    for (const move of moves) {
      yield move;
      if (--left <= 0 || this.share >= 1) return;
    }
  }

  private note(message: string): void {
    const { notCovered } = this.coverage;
    if (!notCovered.some((one) => one.message === message)) notCovered.push({ message });
  }

  /** The time that `work` takes does not count against the search. */
  private async outsideBudget<T>(work: (hasTime: () => boolean) => Promise<T>): Promise<T> {
    const from = awakeTime();
    const allowedMs = Math.max(LEAST_SHRINKING_MS, this.subject.timeMs / 2);
    const result = await work(() => awakeTime() - from < allowedMs);
    this.began += awakeTime() - from;
    return result;
  }

  private async record(played: Played): Promise<void> {
    const { coverage, subject } = this;
    const { moves, events, fault } = played;
    for (const move of moves) {
      const sent = move.kind === 'intent' && coverage.actions.find(({ action }) => action === move.action);
      if (sent) sent.intents++;
      if (move.kind === 'intent' && move.noWait) coverage.overlaps++;
      if (move.kind === 'link') coverage.linkWrites++;
      if (move.kind === 'resume') coverage.resumes++;
    }
    coverage.steps += moves.length;
    coverage.controls = this.uses.size;
    coverage.waived += played.waived;
    this.spent += Math.max(fault ? LEAST_COST.faulty : LEAST_COST.sound, moves.length);
    this.listener.advanced(Math.min(1, Math.max(this.share, this.spent / subject.steps)));
    played.notes.forEach((note) => this.note(note));
    for (const event of events)
      for (const { id } of event.kind === 'view' && event.path.length === 1 ? pagesOf(event.view) : [])
        this.note(`The controls within its page ${quote(id)}.`);

    this.neverStarts =
      fault !== undefined &&
      fault.kind !== 'unstartable' &&
      !events.some((event) => event.kind === 'instance' && event.state === 'running');
    if (!fault) return;
    if (fault.url !== subject.url) {
      const other = subject.nameOf(fault.url);
      coverage.cutShort = true;
      this.note(
        fault.kind === 'unstartable'
          ? `What follows an intent to ${other}, which cannot start. A stub can stand in for it.`
          : `What follows a fault in ${other}.`,
      );
    } else if (fault.kind === 'unstartable') coverage.skipped = fault.message;
    if (fault.kind === 'unstartable' || this.listener.causes.has(causeKey(fault))) return;
    this.listener.causes.add(causeKey(fault));
    this.faults++;
    await this.outsideBudget((hasTime) => this.shrinkAndConfirm(fault, played, hasTime));
  }

  private async shrinkAndConfirm(wanted: Fault, found: Played, hasTime: () => boolean): Promise<void> {
    const { subject, times } = this;
    let small = found;
    // A crash outside any delivery comes from a timer, which any earlier move may have set.
    const waitsLong = found.events.some(
      (event) => event.seq === wanted.seq && event.kind === 'instance' && event.cause === undefined,
    );
    const check = async (moves: Move[]): Promise<Move[] | undefined> => {
      const played = await play(subject, times, moves, { waitsLong });
      if (!played.fault || causeKey(played.fault) !== causeKey(wanted)) return undefined;
      small = played;
      return played.moves;
    };
    await shrink(found.moves, subject.values, check, hasTime);

    for (const played of new Set([small, found])) {
      const { fault } = played;
      if (!fault || fault.kind === 'unstartable') continue;
      const draft: FindingDraft = { ...fault, kind: fault.kind, played, intermittent: false };
      // Each replay of a hang takes all the time that a handler is allowed.
      const [sure, most] = fault.kind === 'hang' ? [1, 2] : [SURE_REPLAYS, ATTEMPTS];
      let replays = 0;
      let shown = 0;
      for (; replays < sure || (shown === 0 && replays < most); replays++)
        if (await reproduces(subject, draft)) shown++;
      if (shown > 0) return this.listener.found({ ...draft, intermittent: shown < replays });
    }
    // No replay showed it. If it looked like a hang, the handler was only slow.
    times.hasHung = false;
    this.listener.causes.delete(causeKey(wanted));
    this.note(`Seen once, and not in a replay: ${wanted.message}`);
  }

  private async confirmRace(races: RaceSearch, suspect: Suspect, hasTime: () => boolean): Promise<boolean> {
    const race = await races.confirm(suspect, hasTime);
    const first = race?.expectations[0];
    const end = race?.played.snapshots.at(-1);
    if (!race || !first || !end) return false;
    const draft: FindingDraft = {
      url: this.subject.url,
      kind: 'race',
      cause: 'race',
      message: `When two intents overlap, ${first.describe(end)}.`,
      played: race.played,
      expected: race.expectations.map(({ expectation }) => expectation),
      intermittent: race.intermittent,
    };
    if (own(this.subject.waivers, draft.url)?.some((text) => draft.message.includes(text))) {
      this.coverage.waived++;
      return true;
    }
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (!(await reproduces(this.subject, draft))) continue;
      this.listener.found({ ...draft, intermittent: draft.intermittent || attempt > 0 });
      return true;
    }
    return false;
  }
}
