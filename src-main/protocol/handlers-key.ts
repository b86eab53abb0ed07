/** `Symbol.for` of this names the global through which the host finds a module's handlers in its inspector. */
export const HANDLERS_KEY = 'storyscope.handlers';
