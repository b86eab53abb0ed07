/** In UTF-16 units. Each may take three bytes in the frame that forwards the message. */
export const LONGEST_PAGE_MESSAGE = 5 * 1024 * 1024;
export const MOST_PAGE_LINES = 500;
export const LONGEST_PAGE_LINE = 8000;
/** A `view` expectation compares this many lines of a page, and a story stores as many. */
export const MOST_SEEN_LINES = 500;
export const DEFAULT_PAGE_SIZE = { width: 800, height: 600 };
