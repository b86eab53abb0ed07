import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Secrets } from '../common/secrets/secrets.js';
import { asLeftOnScreen } from '../common/text/terminal-text.js';
import { startOf } from '../common/text/words.js';
import { after, delay, processorTime, type Timer } from '../timing/clock.js';
import { CrashOutput } from './crash-output.js';

export type Stream = 'stdout' | 'stderr';

export interface OutputSink {
  /** Stores a line and returns its number. `replaces` is the number of an unfinished version of the same line. */
  line(stream: Stream | 'host', text: string, replaces?: number): number | undefined;
  dropped(lines: number): void;
}

const LONGEST_LINE = 16 * 1024;
/** A line is never cut within a secret, whose parts would not be masked. Finding one takes this much of what follows. */
const ROOM_FOR_SECRET = 8 * 1024;
/** Reading yields to the event loop after this many lines, so a module that floods its log delays only itself. */
const LINES_PER_TURN = 50;
const PAUSE_WHILE_DROPPING_MS = 4;
/** A line with no line feed, such as a prompt or a progress bar, is shown after this delay. */
const UNFINISHED_MS = 100;
/**
 * The longest wait for a module's output, which may never end. It counts CPU time: on a busy machine, wall
 * time would run out too early, and one step's lines would be counted for the next step.
 */
const CATCH_UP_MS = 500;

/** The line that a stream is in the middle of. */
interface Unfinished {
  text: string;
  shown?: { text: string; number: number | undefined };
}

/** Turns one process's output into lines as a terminal would leave them, up to a budget. */
export class Output {
  readonly crashOutput = new CrashOutput();
  private readonly unfinished: Record<Stream, Unfinished> = { stdout: { text: '' }, stderr: { text: '' } };
  private timer: Timer | undefined;
  private busy = 0;
  private hurried = false;

  constructor(
    private remainingBytes: number,
    private readonly sink: OutputSink,
    private readonly secrets = Secrets.NONE,
  ) {}

  async read(stream: Stream, source: Readable): Promise<void> {
    const open = this.unfinished[stream];
    try {
      for await (const chunk of source.setEncoding('utf8') as AsyncIterable<string>) {
        const lines = (open.text + chunk).split(/\r?\n/);
        const rest = lines.pop() ?? '';
        const kept = rest.length > LONGEST_LINE ? withoutOverwritten(rest) : rest;
        const room = this.secrets.isEmpty ? 0 : ROOM_FOR_SECRET;
        const taken = kept.length > LONGEST_LINE ? this.startOf(kept, kept.length - room) : '';
        open.text = '';
        await this.take(stream, taken ? [...lines, taken] : lines);
        open.text = kept.slice(taken.length);
        if (open.text) this.timer ??= after(UNFINISHED_MS, () => this.showUnfinished());
        if (kept !== rest) await this.yieldTurn();
      }
    } catch {
      // The pipe was destroyed because a stray descendant held it open; what came before is kept.
    }
    const last = open.text;
    open.text = '';
    if (asLeftOnScreen(last) || open.shown) await this.take(stream, [last]);
  }

  /** Adds a line from Storyscope itself to the module's log. */
  note(text: string): void {
    this.sink.line('host', text);
  }

  /** Call when the process has ended. Little output is left then, so it is read without pauses. */
  hurry(): void {
    this.hurried = true;
  }

  /** Settles once all that the process has written so far is in the log. */
  async caughtUp(): Promise<void> {
    const end = processorTime() + CATCH_UP_MS;
    // A pipe that was full is read again only in the turn after its buffer has been emptied.
    for (let idleTurns = 0; idleTurns < 2 && this.remainingBytes >= 0 && processorTime() < end;) {
      await nextTurn();
      idleTurns = this.busy > 0 ? 0 : idleTurns + 1;
    }
    this.showUnfinished();
  }

  private showUnfinished(): void {
    this.timer?.cancel();
    this.timer = undefined;
    for (const [stream, open] of Object.entries(this.unfinished) as [Stream, Unfinished][]) {
      const text = asLeftOnScreen(open.text);
      if (text && text !== open.shown?.text && Buffer.byteLength(text) < this.remainingBytes)
        open.shown = { text, number: this.sink.line(stream, text, open.shown?.number) };
    }
  }

  private async take(stream: Stream, lines: string[]): Promise<void> {
    if (stream === 'stderr') this.crashOutput.add(lines);
    const open = this.unfinished[stream];
    for (const [index, written] of lines.entries()) {
      const line = this.remainingBytes < 0 ? '' : asLeftOnScreen(written);
      const { shown } = open;
      open.shown = undefined;
      this.remainingBytes -= Buffer.byteLength(line) + 1;
      if (this.remainingBytes < 0) {
        this.sink.dropped(lines.length - index);
        if (!this.hurried) await delay(PAUSE_WHILE_DROPPING_MS);
        return;
      }
      if (line !== shown?.text) this.store(stream, line, shown?.number);
      if (index % LINES_PER_TURN === LINES_PER_TURN - 1) await this.yieldTurn();
    }
  }

  private store(stream: Stream, line: string, replaces: number | undefined): void {
    let start = 0;
    do {
      const piece = this.startOf(line.slice(start), LONGEST_LINE);
      this.sink.line(stream, piece, start === 0 ? replaces : undefined);
      start += piece.length || LONGEST_LINE;
    } while (start < line.length);
  }

  private startOf(text: string, most: number): string {
    return startOf(text, this.secrets.cutOf(text.slice(0, most + ROOM_FOR_SECRET), most));
  }

  private async yieldTurn(): Promise<void> {
    if (this.hurried) return;
    this.busy++;
    await nextTurn();
    this.busy--;
  }
}

/** Drops the text that carriage returns have overwritten, since a progress bar can redraw one line for hours. */
function withoutOverwritten(text: string): string {
  const last = text.lastIndexOf('\r');
  return last < 0 ? text : asLeftOnScreen(text.slice(0, last)) + text.slice(last);
}
