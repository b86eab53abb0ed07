const MIB = 1024 * 1024;

/** No hand-written manifest or scenario comes near this; a larger one is some other kind of file. */
export const MAX_FILE_BYTES = MIB;
/** Parsing a frame blocks the host, so its size is limited. */
export const MAX_FRAME_BYTES = 16 * MIB;
/** Keeps every recursive walk of a value far from the end of the stack. */
export const MAX_NESTING = 128;
/** Stops a module that adds itself for ever. */
export const MAX_PATH_DEPTH = 32;
export const MAX_NAME_LENGTH = 256;
export const MAX_PAGE = 1000;
export const MAX_BATCH = 1000;
export const LONGEST_STUB_DELAY_MS = 3_600_000;

/** The limits that `storyscope.json` can change. */
export const DEFAULT_LIMITS = {
  processes: 256,
  unansweredIntents: 10_000,
  launchTimeoutMs: 15_000,
  logBytes: 10 * MIB,
};

export type Limits = typeof DEFAULT_LIMITS;
/** Room for a failure with its expected and actual values. */
export const MAX_NOTE_LENGTH = 4000;
/** In characters of JSON. It is small because each description of a story includes the story's failure. */
export const MAX_FAILURE_LENGTH = 64_000;

/** Agents may ask one another, and a loop of asks ends here. */
export const MAX_ASK_DEPTH = 16;
