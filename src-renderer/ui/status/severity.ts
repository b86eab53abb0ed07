/** The most severe first. */
export const SEVERITY_ORDER = { error: 0, warning: 1, info: 2 };
