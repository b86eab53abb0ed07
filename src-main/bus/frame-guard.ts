import { changedNumbersIn, describeChangedNumber, scalarsOf } from '../common/json/json-text.js';
import { truncate } from '../common/text/words.js';
import { invalidCommand, limitExceeded, StoryscopeError } from '../protocol/errors.js';
import { MAX_NESTING } from '../protocol/limits.js';
import { placeOf } from '../protocol/places.js';
import { nestsDeeperThan, pruneBelow } from '../protocol/rpc/nesting.js';
import type { FrameGuard } from '../protocol/rpc/peer.js';

/** A frame this short parses quickly, however it nests. */
const SAFE_TO_PARSE = 256 * 1024;

/** The host's checks on what its clients send. `refused` is called for each message that fails a check. */
export function guardFrames(refused: FrameGuard['refused']): FrameGuard {
  return {
    refused,

    parse(frame) {
      const text = frame.length > SAFE_TO_PARSE ? pruneBelow(frame, MAX_NESTING + 2) : frame;
      const parsed: unknown = JSON.parse(text);
      const isBatch = Array.isArray(parsed);
      const faults = new Map<unknown, StoryscopeError>();
      for (const { path, ...number } of changedNumbersIn(text)) {
        const message: unknown = isBatch ? parsed[Number(path.shift())] : parsed;
        if (faults.has(message)) continue;
        const words = describeChangedNumber({ ...number, path: path[0] === 'params' ? path.slice(1) : path });
        faults.set(message, invalidCommand(words));
        if (!isBatch) break;
      }
      const faultOf = (message: unknown): StoryscopeError | undefined =>
        frame.length > 2 * MAX_NESTING && nestsDeeperThan(message, MAX_NESTING)
          ? limitExceeded(`JSON nesting is limited to ${MAX_NESTING} levels.`)
          : faults.get(message);
      return { parsed, faultOf };
    },

    salvage(frame) {
      const found: ReturnType<FrameGuard['salvage']> = { isRequest: false, hint: '' };
      for (const { path, written } of scalarsOf(frame)) {
        if (path.length > MAX_NESTING) break;
        const member = path.length === 1 ? path[0] : undefined;
        if (member === 'id' && /^\d{1,15}$/.test(written)) found.id = Number(written);
        if (member === 'method') found.isRequest = true;
        // Python's json module writes these unless it is told not to.
        if (/^(?:NaN|-?Infinity)$/.test(written) && path.length > 0)
          found.hint ||= ` ${truncate(placeOf(path), 200)} is ${written}, which JSON does not have. Send null or a string.`;
      }
      return found;
    },
  };
}
