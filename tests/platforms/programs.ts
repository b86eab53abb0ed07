import { join } from 'node:path';
import { cache } from '../../scripts/lib/run.js';

/** A file among the programs that `scripts/platforms.js` installed. */
export const installed = (...path: string[]) => join(cache, 'programs', ...path);
