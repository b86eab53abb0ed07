/** The host's inspector session finds a module's handlers at `globalThis[Symbol.for(HANDLERS_KEY)]`. */
export const HANDLERS_KEY = 'storyscope.handlers';
