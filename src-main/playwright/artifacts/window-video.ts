// Playwright's `video` option, for the desktop window. The runner itself applies it only to its browser's pages.
import { rm } from 'node:fs/promises';
import type { Page, PlaywrightWorkerOptions, TestInfo, VideoMode } from '@playwright/test';
import { failureOf } from '../../protocol/errors.js';
import { markup } from '../../reports/markup.js';
import { explainMissing } from './missing-artifact.js';

type VideoOption = PlaywrightWorkerOptions['video'];
type VideoSettings = Exclude<VideoOption, string>;
type Caption = NonNullable<NonNullable<VideoSettings['show']>['test']>;

interface Policy {
  records(retry: number): boolean;
  keeps(failed: boolean, retry: number): boolean;
}

const always = (): boolean => true;

export const VIDEO_POLICIES: Record<VideoMode, Policy> = {
  off: { records: () => false, keeps: always },
  on: { records: always, keeps: always },
  'on-first-retry': { records: (retry) => retry === 1, keeps: always },
  'on-all-retries': { records: (retry) => retry > 0, keeps: always },
  'retain-on-failure': { records: always, keeps: (failed) => failed },
  'retain-on-first-failure': { records: (retry) => retry === 0, keeps: (failed) => failed },
  'retain-on-failure-and-retries': { records: always, keeps: (failed, retry) => failed || retry > 0 },
};

function settingsOf(option: VideoOption): VideoSettings {
  const { mode, ...rest } = typeof option === 'string' ? { mode: option } : option;
  return { ...rest, mode: mode === 'retry-with-video' ? 'on-first-retry' : mode };
}

/** Runs in the page. An encoder takes only even sizes. */
function windowSize(): { width: number; height: number } {
  const { innerWidth, innerHeight } = globalThis as unknown as Record<'innerWidth' | 'innerHeight', number>;
  return { width: innerWidth & ~1, height: innerHeight & ~1 };
}

function captionFor(
  { titlePath }: TestInfo,
  { level, position = 'top-left', fontSize = 14 }: Caption,
): string {
  const [edge, side] = position.split('-');
  const place = `${edge}: 6px; ${side ? `${side}: 6px` : 'left: 50%; transform: translateX(-50%)'}`;
  const style = `position: absolute; ${place}; padding: 3px 6px; font-size: ${fontSize}px; color: #fff; background: #0008`;
  return markup`<div style="${style}">${(level === 'file' ? titlePath.slice(0, 1) : titlePath).join(' › ')}</div>`
    .source;
}

function reasonFor(error: unknown): string {
  const { message } = failureOf(error);
  return message.includes('install ffmpeg')
    ? 'Playwright needs its own ffmpeg for that. Run "npx playwright install ffmpeg".'
    : message;
}

export class WindowVideo {
  private readonly settings: VideoSettings;
  private readonly path: string;
  private recording: Page | undefined;
  private saved = false;

  constructor(
    option: VideoOption,
    private readonly testInfo: TestInfo,
  ) {
    this.settings = settingsOf(option);
    this.path = testInfo.outputPath('desktop-video.webm');
  }

  async start(page: Page): Promise<void> {
    const { mode, size, fps, show } = this.settings;
    if (!VIDEO_POLICIES[mode].records(this.testInfo.retry)) return;
    try {
      await page.screencast.start({ path: this.path, fps, size: size ?? (await page.evaluate(windowSize)) });
      this.recording = page;
      if (show?.actions) await page.screencast.showActions(show.actions);
      if (show?.test) await page.screencast.showOverlay(captionFor(this.testInfo, show.test));
    } catch (error) {
      explainMissing(this.testInfo, 'video', reasonFor(error));
    }
  }

  /** Call it while the window is still open. */
  async stop(): Promise<void> {
    const page = this.recording;
    this.recording = undefined;
    if (!page) return;
    try {
      await page.screencast.stop();
      this.saved = true;
    } catch (error) {
      const closed = 'The window was gone before its video was saved. To end it early, use desktop.close().';
      explainMissing(this.testInfo, 'video', page.isClosed() ? closed : reasonFor(error));
    }
  }

  /** Call it once the test's outcome is known. */
  async attachOrDiscard(): Promise<void> {
    if (!this.saved) return;
    const { status, expectedStatus, retry, attachments } = this.testInfo;
    if (VIDEO_POLICIES[this.settings.mode].keeps(status !== expectedStatus, retry))
      attachments.push({ name: 'video', path: this.path, contentType: 'video/webm' });
    else await rm(this.path, { force: true });
  }
}
