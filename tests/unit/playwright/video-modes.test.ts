import { expect, test } from 'vitest';
import { VIDEO_POLICIES } from '../../../src-main/playwright/artifacts/window-video.js';
import { KEPT_BY_MODE } from '../../support/artifact-modes.js';

test.each(Object.entries(KEPT_BY_MODE))('videos follow the mode %s', (mode, kept) => {
  const { records, keeps } = VIDEO_POLICIES[mode];
  expect([records(0) && keeps(true, 0), records(1) && keeps(false, 1)]).toEqual(kept);
});
