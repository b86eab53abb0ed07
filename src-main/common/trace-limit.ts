/** The one limit for all that reads a trace or compares a story: the window, `storyscope FILE` and `diff`. */
export const MAX_TRACE_BYTES = 256 * 1024 * 1024;

export const TRACE_TOO_LARGE =
  'A trace is limited to 256 MiB, and this one is larger. Play the part that matters in a new story, and export that.';
