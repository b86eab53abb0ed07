import { openSync, readdirSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { thisPlatform } from '../installation/this-platform.js';

const FIRST_EXTRA = 3;
/** Linux's O_CLOEXEC. */
const CLOSES_ON_EXEC = 0o2000000;

let nothing: number | undefined;

function isInherited(descriptor: number): boolean {
  try {
    const [, flags = '0'] =
      /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${descriptor}`, 'latin1')) ?? [];
    return (parseInt(flags, 8) & CLOSES_ON_EXEC) === 0;
  } catch {
    // It has been closed since the listing.
    return false;
  }
}

/**
 * What to put after the first three entries of a child's `stdio`. On Linux, a child would inherit Chromium's files and
 * sockets, and so keep Chromium's helper processes alive. Node cannot close those for a child, so each becomes /dev/null.
 */
export function maskedDescriptors(): (number | 'ignore')[] {
  if (!process.versions.electron || thisPlatform.processListing !== 'proc') return [];
  nothing ??= openSync(devNull, 'r');
  const mask = nothing;
  const inherited = readdirSync('/proc/self/fd').map(Number).filter(isInherited);
  const length = Math.max(0, ...inherited) + 1 - FIRST_EXTRA;
  return Array.from({ length }, (_, index) => (inherited.includes(index + FIRST_EXTRA) ? mask : 'ignore'));
}
