import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { truncate } from '../common/text/words.js';
import type { StackFrame, Thrown } from '../protocol/schemas/thrown.js';
import { isWithin, modifiedAt, toSlashes } from '../workspace/fs/paths.js';
import { readTextFile } from '../workspace/fs/text-file.js';
import { sourcePath } from '../workspace/scan/source-files.js';
import { readStack, type ParsedFrame } from './stack-text.js';

const LONGEST_STACK = 32 * 1024;
const LINES_AROUND = 3;
/** A minified file is one line. */
const LONGEST_LINE = 300;

const LIBRARY =
  /\/(?:node_modules|\.storyscope|(?:site|dist)-packages|lib(?:64)?\/python[\d.]*)\/|\/storyscope\.py$/i;

function pathOf(written: string): string {
  try {
    return toSlashes(written.startsWith('file:') ? fileURLToPath(written) : written);
  } catch {
    return written;
  }
}

function place(root: string, frame: ParsedFrame): StackFrame {
  const path = pathOf(frame.file);
  const isInside = isWithin(root, path);
  const file = isInside ? posix.relative(root, path) : path;
  if (!/^(?:\/|[a-z]:\/)/i.test(path) || LIBRARY.test(`/${file}`))
    return { ...frame, file, origin: 'library' };
  const isSource = isInside && frame.line !== null && sourcePath(root, file) !== undefined;
  return { ...frame, file, origin: isSource ? 'source' : 'elsewhere' };
}

function excerptAt(root: string, { file, line }: StackFrame, launched: number): Thrown['excerpt'] {
  const path = `${root}/${file}`;
  const all =
    readTextFile(path)
      ?.text.replace(/\r?\n$/, '')
      .split(/\r\n?|\n/) ?? [];
  if (line === null || line < 1 || line > all.length) return undefined;
  const firstLine = Math.max(1, line - LINES_AROUND);
  const lines = all.slice(firstLine - 1, line + LINES_AROUND).map((text) => truncate(text, LONGEST_LINE));
  return { file, line, firstLine, lines, outdated: modifiedAt(path) > launched };
}

/** Parses a module's stack, and finds its frames in the workspace. `launched` is when the process started. */
export function readThrown(root: string, written: string, launched: number): Thrown {
  const stack = truncate(written, LONGEST_STACK);
  const errors = readStack(stack).map((error) => ({
    ...error,
    frames: error.frames.map((frame) => place(root, frame)),
  }));
  const top = errors.flatMap(({ frames }) => frames).find(({ origin }) => origin === 'source');
  return { stack, errors, excerpt: top && excerptAt(root, top, launched) };
}
