// Parses the stacks that Node and Python print. An error and its cause may be in different languages.
import { truncate } from '../common/text/words.js';
import type { StackFrame } from '../protocol/schemas/thrown.js';

export type ParsedFrame = Omit<StackFrame, 'origin'>;

export interface ParsedError {
  name: string;
  message: string;
  frames: ParsedFrame[];
}

const MOST_ERRORS = 24;
const MOST_FRAMES = 50;
const LONGEST_LINE = 2000;

export const PYTHON_HEADER = /Traceback \(most recent call last\):$/;
export const PYTHON_CHAIN =
  /^(?:The above exception was the direct cause|During handling of the above exception)/;
const PYTHON_GROUP_MEMBER = /^\s+\+-(?:\+-)?-+ \d+ -+$/;
const PYTHON_GROUP_MARGIN = /^\s+(?:\| ?|\+ |\+-+$)/;
const PYTHON_FRAME = /^ +File "(.+)", line (\d+)(?:, in (.+))?$/;
const NODE_CAUSE = /^(?:Caused by|\s+\[cause\]): /;
const NODE_FRAME = /^\s{2,}at (?:async )?(?:(.+?) \((.+)\)|(.+:\d+(?::\d+)?|<anonymous>))(?: \{|,)?$/;

/** Splits before each line that matches. */
function split(lines: string[], start: RegExp): string[][] {
  const parts: string[][] = [[]];
  for (const line of lines) {
    if (start.test(line)) parts.push([line.replace(start, '')]);
    else parts.at(-1)?.push(line);
  }
  return parts;
}

function named(words: string[], frames: ParsedFrame[]): ParsedError {
  const text = words.join('\n').trim();
  const [header = '', name = ''] = /^([\p{L}_$][\p{L}\p{N}_$.<>]*(?: \[\w+\])?)(?::\s?|$)/u.exec(text) ?? [];
  return {
    name,
    message: truncate(text.slice(header.length), LONGEST_LINE),
    frames: frames.slice(0, MOST_FRAMES),
  };
}

function nodeFrame(line: string): ParsedFrame | undefined {
  const [, name = '', inBrackets, bare] = NODE_FRAME.exec(line) ?? [];
  const place = (inBrackets ?? bare)?.replace(/^eval at .*\), /, '');
  if (place === undefined) return undefined;
  const [position = '', row, column] = /:(\d{1,9})(?::(\d{1,9}))?$/.exec(place) ?? [];
  return {
    name: name === '<anonymous>' ? '' : name,
    file: place.slice(0, place.length - position.length),
    line: row === undefined ? null : Number(row),
    column: column === undefined ? null : Number(column),
  };
}

function readNode(lines: string[]): ParsedError {
  const frames = lines.map(nodeFrame);
  const first = frames.findIndex(Boolean);
  return named(
    first < 0 ? lines : lines.slice(0, first),
    frames.filter((frame) => frame !== undefined),
  );
}

function readPython(lines: string[]): ParsedError {
  const words = lines.findIndex((line) => /^\S/.test(line) && !PYTHON_HEADER.test(line));
  const frames = lines.slice(0, words < 0 ? undefined : words).flatMap((text) => {
    const [, file, line, name = ''] = PYTHON_FRAME.exec(text) ?? [];
    return file === undefined ? [] : [{ name, file, line: Math.min(Number(line), 1e9), column: null }];
  });
  return named(words < 0 ? [] : lines.slice(words), frames.reverse());
}

/** Python prints a cause before its effect, and the members of a group after it. */
function readTraceback(lines: string[]): ParsedError[] {
  return split(lines, PYTHON_CHAIN)
    .map((part, index) => (index === 0 ? part : part.slice(1)))
    .reverse()
    .flatMap((part) => split(part, PYTHON_GROUP_MEMBER))
    .map((part) => readPython(part.map((line) => line.replace(PYTHON_GROUP_MARGIN, ''))));
}

/** Returns the error itself first, and then its causes. */
export function readStack(stack: string): ParsedError[] {
  const lines = stack.split(/\r?\n/).map((line) => line.slice(0, LONGEST_LINE));
  return split(lines, NODE_CAUSE)
    .flatMap((part) => {
      const python = part.findIndex((line) => PYTHON_HEADER.test(line));
      // A Node error may quote a traceback in its message.
      const isPython = python >= 0 && !part.slice(python).some((line) => NODE_FRAME.test(line));
      return isPython ? readTraceback(part) : [readNode(part)];
    })
    .slice(0, MOST_ERRORS);
}
