import type { Readable } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';

export type Stream = 'stdout' | 'stderr';

export interface OutputSink {
  line(stream: Stream, text: string): void;
  dropped(lines: number): void;
}

const LONGEST_LINE = 16 * 1024;
const TAIL_LINES = 12;
const TAIL_LINE_LENGTH = 500;
/** Reading yields this often, so a module that floods its log waits for us and nobody waits for it. */
const LINES_PER_TURN = 50;
const PAUSE_WHILE_DROPPING_MS = 4;

/** Turns one process's output into lines, up to a budget, and remembers how its stderr ended. */
export class Output {
  private tail: string[] = [];

  constructor(
    private remainingBytes: number,
    private readonly sink: OutputSink,
  ) {}

  get stderrTail(): string {
    return this.tail.map((line) => line.slice(0, TAIL_LINE_LENGTH)).join('\n');
  }

  async read(stream: Stream, source: Readable): Promise<void> {
    let partial = '';
    try {
      for await (const chunk of source.setEncoding('utf8') as AsyncIterable<string>) {
        const lines = (partial + chunk).split(/\r?\n/);
        partial = lines.pop() ?? '';
        if (partial.length > LONGEST_LINE) {
          lines.push(partial);
          partial = '';
        }
        await this.take(stream, lines);
      }
    } catch {
      // The pipe was destroyed because a stray descendant held it open; what came before is kept.
    }
    if (partial) await this.take(stream, [partial]);
  }

  private async take(stream: Stream, lines: string[]): Promise<void> {
    if (stream === 'stderr')
      this.tail = [...this.tail, ...lines.slice(-2 * TAIL_LINES)]
        .filter((line) => line.trim())
        .slice(-TAIL_LINES);
    for (const [index, line] of lines.entries()) {
      this.remainingBytes -= Buffer.byteLength(line) + 1;
      if (this.remainingBytes < 0) {
        this.sink.dropped(lines.length - index);
        await setTimeout(PAUSE_WHILE_DROPPING_MS);
        return;
      }
      for (let start = 0; start === 0 || start < line.length; start += LONGEST_LINE) {
        this.sink.line(stream, line.slice(start, start + LONGEST_LINE));
      }
      if (index % LINES_PER_TURN === LINES_PER_TURN - 1) await setImmediate();
    }
  }
}
