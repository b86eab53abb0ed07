import { visibleText } from '../common/text/terminal-text.js';
import { truncate } from '../common/text/words.js';
import { awakeTime } from '../timing/clock.js';
import { LOAD_ERROR } from '../typescript/shared.js';
import { PYTHON_CHAIN, PYTHON_HEADER } from './stack-text.js';

/** Enough to hold a long stack and the line above it that names the error. */
const REMEMBERED_LINES = 300;
const SHOWN_LINES = 12;
const LINE_LENGTH = 500;
/** An error that was printed earlier than this before the exit is not taken as the cause. */
const RECENT_MS = 1000;

/** How Node, Python, Go, Rust and Java begin the line that names an error. */
const ERROR_LINE =
  /^(?:[\w.$]*(?:Error|Exception)(?: \[\w+\])?(?::|$)|FATAL ERROR:|(?:fatal )?error:|panic:|thread '.*panicked|Exception in thread )/;
/** Node underlines the statement that threw; what was thrown comes next, whether or not it is an Error. */
const UNDERLINE = /^\s*\^+$/;
const LOAD_ERROR_LINE = new RegExp(`^${LOAD_ERROR}: (.+)`);
const SYNTAX_PLACE = /^(?:file:|\/|[a-z]:\\).*:\d+$/i;
const NOISE = /^\s+at (?:.*\()?node:|^Node\.js v\d|^\(Use `.* --trace-uncaught/;

function lastMatch(lines: string[], pattern: RegExp): number {
  return lines.map((line) => pattern.test(line)).lastIndexOf(true);
}

/** Keeps the end of a process's stderr, to explain a crash. */
export class CrashOutput {
  private lines: { text: string; time: number }[] = [];

  add(written: string[]): void {
    const time = awakeTime();
    const lines = written
      .slice(-REMEMBERED_LINES)
      .map((line) => ({ text: truncate(visibleText(line.slice(0, 4 * LINE_LENGTH)), LINE_LENGTH), time }))
      .filter(({ text }) => text.trim());
    this.lines = [...this.lines, ...lines].slice(-REMEMBERED_LINES);
  }

  /** The line that names the error that the process most likely died of. */
  get cause(): string | undefined {
    const { recent } = this;
    const named = lastMatch(recent, ERROR_LINE);
    const underline = lastMatch(recent, UNDERLINE);
    if (underline <= named) return recent[named];
    const thrown = recent.slice(underline + 1);
    if (thrown[0]?.startsWith(' ')) return recent[named];
    // An object that is thrown is printed over several lines.
    const end = thrown[0]?.endsWith('{') ? thrown.indexOf('}') : 0;
    const text = thrown.slice(0, end + 1).join(' ');
    return truncate(text.replace(/\s+/g, ' '), LINE_LENGTH) || undefined;
  }

  /** The stack of the error that `cause` names, with the stacks of its causes. */
  get stack(): string | undefined {
    const { recent, loadError = '' } = this;
    const [, place, fault] = /^(.+?:\d+:\d+): (.*)/.exec(loadError) ?? [];
    if (place !== undefined) return `${LOAD_ERROR}: ${fault}\n    at ${place}`;
    const named = lastMatch(recent, ERROR_LINE);
    const tracebackBefore = (end: number): number => lastMatch(recent.slice(0, end), PYTHON_HEADER);
    let start = tracebackBefore(recent.length);
    if (start >= 0 && !/^\s+at /.test(recent[named + 1] ?? '')) {
      while (PYTHON_CHAIN.test(recent[start - 1] ?? '') && tracebackBefore(start) >= 0)
        start = tracebackBefore(start);
      return recent.slice(start).join('\n');
    }
    if (named < 0 || recent[named] !== this.cause) return undefined;
    const [headline = '', ...rest] = recent.slice(named).filter((line) => !NOISE.test(line));
    // A syntax error has no frame of its own. Node names its place above the line that it quotes.
    const above = headline.startsWith('SyntaxError') ? SYNTAX_PLACE.exec(recent[named - 3] ?? '') : null;
    const lines = [headline, ...(above ? [`    at ${above[0]}`] : []), ...rest];
    return lines.some((line) => /^\s+at /.test(line)) ? lines.join('\n') : undefined;
  }

  /** The place and the cause of a fault that the TypeScript loader has reported. */
  get loadError(): string | undefined {
    return this.lines
      .map(({ text }) => LOAD_ERROR_LINE.exec(text)?.[1])
      .filter(Boolean)
      .pop();
  }

  /** The last lines, without the frames of Node's own code. */
  get tail(): string {
    return this.lines
      .map(({ text }) => (NOISE.test(text) ? text.replace(/^.*?( \{)?$/, '$1').trim() : text))
      .filter(Boolean)
      .slice(-SHOWN_LINES)
      .join('\n');
  }

  private get recent(): string[] {
    return this.lines.filter(({ time }) => time > awakeTime() - RECENT_MS).map(({ text }) => text);
  }
}
