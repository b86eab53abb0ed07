import { readFileSync, statSync } from 'node:fs';
import { MAX_TRACE_BYTES, TRACE_TOO_LARGE } from '../../common/trace-limit.js';
import { limitExceeded } from '../../protocol/errors.js';
import { decode } from '../../workspace/fs/encoding.js';

/** A file that is too large is refused before it is read. */
export function readTraceFile(file: string): string {
  if (statSync(file).size > MAX_TRACE_BYTES) throw limitExceeded(TRACE_TOO_LARGE);
  return decode(readFileSync(file)).text;
}
