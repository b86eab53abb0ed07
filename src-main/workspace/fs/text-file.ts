import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { diagnosticAtStart } from '../../diagnostics/diagnostic-list.js';
import { MAX_FILE_BYTES } from '../../protocol/limits.js';
import { decode, UTF8, type DecodedText } from './encoding.js';
import { isMissing, reasonOf } from './paths.js';

/** Enough of an over-size file to tell whether it was meant to be a manifest. */
const SAMPLE_BYTES = 64 * 1024;

const scratch = Buffer.allocUnsafeSlow(MAX_FILE_BYTES + 1);

/** Reads a user's file, never more than the limit of it. Null if it does not exist; it never throws. */
export function readTextFile(path: string): DecodedText | null {
  let descriptor: number | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe would hang the host.
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    // One read takes all of a regular file that fits.
    const size = readSync(descriptor, scratch, 0, scratch.length, null);
    if (size <= MAX_FILE_BYTES) return decode(scratch.subarray(0, size));
    const megabytes = (fstatSync(descriptor).size / MAX_FILE_BYTES).toFixed(2);
    const fault = diagnosticAtStart('file-too-large', `The file is ${megabytes} MiB; the limit is 1 MiB.`);
    return { ...decode(scratch.subarray(0, SAMPLE_BYTES)), fault };
  } catch (error) {
    if (isMissing(error)) return null;
    return {
      text: '',
      encoding: UTF8,
      fault: diagnosticAtStart('unreadable-file', `The file cannot be read: ${reasonOf(error)}.`),
    };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
