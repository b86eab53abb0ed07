import { StoryscopeError } from '../../protocol/errors.js';
import type { Call } from '../../protocol/methods/index.js';

/** Capturing a stack for every call would cost the round trips that docs/performance.md requires. */
const STACKS_PER_SECOND = 250;

type Site = { stack?: string };

/** A closed connection fails all of its calls with one error, so each gets a copy. */
function thrownAt(error: StoryscopeError, { stack }: Site): StoryscopeError {
  const copy = new StoryscopeError(error.status, error.message, error.details);
  copy.stack = `${error.name}: ${error.message}${String(stack).replace(/^.*/, '')}`;
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(error) as object) as StoryscopeError;
}

/**
 * Gives the error of a failed call the caller's stack; otherwise it would show only where the answer arrived.
 * Past the limit of stacks, the error still gets the async frames of the functions that await the call.
 */
export function withCallSites(call: Call): Call {
  let second = 0;
  let taken = 0;
  const traced: Call = async (method, params) => {
    const now = Math.floor(Date.now() / 1000);
    if (now !== second) {
      second = now;
      taken = 0;
    }
    const site: Site = {};
    if (taken < STACKS_PER_SECOND) Error.captureStackTrace(site, traced);
    taken++;
    try {
      return await call(method, params);
    } catch (error) {
      if (!(error instanceof StoryscopeError)) throw error;
      if (!('stack' in site)) Error.captureStackTrace(site);
      throw thrownAt(error, site);
    }
  };
  return traced;
}
