/** For each of Playwright's modes: whether a failed first attempt, and then a retry that passes, keep their artifacts. */
export const KEPT_BY_MODE = {
  off: [false, false],
  'retain-on-failure': [true, false],
  'retain-on-first-failure': [true, false],
  'retain-on-failure-and-retries': [true, true],
  'on-first-retry': [false, true],
  'on-all-retries': [false, true],
};
