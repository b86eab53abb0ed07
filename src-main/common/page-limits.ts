/** In UTF-16 units, each of which may take three bytes of the frame that carries it on. */
export const LONGEST_PAGE_MESSAGE = 5 * 1024 * 1024;
export const MOST_PAGE_LINES = 500;
export const LONGEST_PAGE_LINE = 8000;
