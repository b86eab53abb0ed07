// The names by which the bridge and the host find each other.

/** A global function, where the host's browser draws the page. It takes a message as text. */
export const HOST_BINDING = 'storyscopeHost';
/** The key, in `Symbol.for`, of the global `PageDriver`. */
export const DRIVER_KEY = 'storyscope.driver';
export const STORAGE_PATH = '/storyscope/storage';
