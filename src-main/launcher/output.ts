import type { Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { asLeftOnScreen } from '../common/text/terminal-text.js';
import { startOf } from '../common/text/words.js';
import { LastWords } from './crash-output.js';

export type Stream = 'stdout' | 'stderr';

export interface OutputSink {
  /** Returns the line's number. `replaces` is that of an unfinished form of it, which it takes the place of. */
  line(stream: Stream | 'host', text: string, replaces?: number): number | undefined;
  dropped(lines: number): void;
}

const LONGEST_LINE = 16 * 1024;
/** Reading yields this often, so a module that floods its log waits for us and nobody waits for it. */
const LINES_PER_TURN = 50;
const PAUSE_WHILE_DROPPING_MS = 4;
/** A prompt or a progress bar has no line feed. It is shown after this long, and again as it changes. */
const UNFINISHED_MS = 100;
/**
 * A module may print for ever, so nobody waits longer than this for its output to be read. It is processor time: on a
 * busy machine, the clock would run out early, and one step's lines would count as the next one's.
 */
const CATCH_UP_MS = 500;

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The line that a stream is in the middle of. */
interface Unfinished {
  text: string;
  shown?: { text: string; number: number | undefined };
}

/** Turns one process's output into lines as a terminal would leave them, up to a budget. */
export class Output {
  readonly lastWords = new LastWords();
  private readonly unfinished: Record<Stream, Unfinished> = { stdout: { text: '' }, stderr: { text: '' } };
  private timer: NodeJS.Timeout | undefined;
  private busy = 0;
  private hurried = false;

  constructor(
    private remainingBytes: number,
    private readonly sink: OutputSink,
  ) {}

  async read(stream: Stream, source: Readable): Promise<void> {
    const open = this.unfinished[stream];
    try {
      for await (const chunk of source.setEncoding('utf8') as AsyncIterable<string>) {
        const lines = (open.text + chunk).split(/\r?\n/);
        const rest = lines.pop() ?? '';
        const kept = rest.length > LONGEST_LINE ? withoutOverwritten(rest) : rest;
        const tooLong = kept.length > LONGEST_LINE;
        open.text = '';
        await this.take(stream, tooLong ? [...lines, kept] : lines);
        open.text = tooLong ? '' : kept;
        if (open.text) this.timer ??= setTimeout(() => this.showUnfinished(), UNFINISHED_MS);
        if (kept !== rest) await this.yieldTurn();
      }
    } catch {
      // The pipe was destroyed because a stray descendant held it open; what came before is kept.
    }
    const last = open.text;
    open.text = '';
    if (asLeftOnScreen(last) || open.shown) await this.take(stream, [last]);
  }

  /** A line of Storyscope's own, among the module's. */
  note(text: string): void {
    this.sink.line('host', text);
  }

  /** The process has ended, so what is left is little, and is read without pauses. */
  hurry(): void {
    this.hurried = true;
  }

  /** Settles once all that the process has written so far is in the log. */
  async caughtUp(): Promise<void> {
    const end = processorMs() + CATCH_UP_MS;
    // A pipe that was full is read again only in the turn after its buffer has been emptied.
    for (let idleTurns = 0; idleTurns < 2 && this.remainingBytes >= 0 && processorMs() < end;) {
      await nextTurn();
      idleTurns = this.busy > 0 ? 0 : idleTurns + 1;
    }
    this.showUnfinished();
  }

  private showUnfinished(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const [stream, open] of Object.entries(this.unfinished) as [Stream, Unfinished][]) {
      const text = asLeftOnScreen(open.text);
      if (text && text !== open.shown?.text && Buffer.byteLength(text) < this.remainingBytes)
        open.shown = { text, number: this.sink.line(stream, text, open.shown?.number) };
    }
  }

  private async take(stream: Stream, lines: string[]): Promise<void> {
    if (stream === 'stderr') this.lastWords.add(lines);
    const open = this.unfinished[stream];
    for (const [index, written] of lines.entries()) {
      const line = this.remainingBytes < 0 ? '' : asLeftOnScreen(written);
      const { shown } = open;
      open.shown = undefined;
      this.remainingBytes -= Buffer.byteLength(line) + 1;
      if (this.remainingBytes < 0) {
        this.sink.dropped(lines.length - index);
        if (!this.hurried) await pause(PAUSE_WHILE_DROPPING_MS);
        return;
      }
      if (line !== shown?.text) this.store(stream, line, shown?.number);
      if (index % LINES_PER_TURN === LINES_PER_TURN - 1) await this.yieldTurn();
    }
  }

  private store(stream: Stream, line: string, replaces: number | undefined): void {
    let start = 0;
    do {
      const piece = startOf(line.slice(start), LONGEST_LINE);
      this.sink.line(stream, piece, start === 0 ? replaces : undefined);
      start += piece.length || LONGEST_LINE;
    } while (start < line.length);
  }

  private async yieldTurn(): Promise<void> {
    if (this.hurried) return;
    this.busy++;
    await nextTurn();
    this.busy--;
  }
}

/** A progress bar can redraw its line for hours. What follows its last carriage return is still being drawn. */
function withoutOverwritten(text: string): string {
  const last = text.lastIndexOf('\r');
  return last < 0 ? text : asLeftOnScreen(text.slice(0, last)) + text.slice(last);
}
