import { poll } from '../../../automation/poll.js';
import { PageChannel, promptParams, type TapMessage } from '../../../common/pages/channel.js';
import { readPageMessage } from '../../../common/pages/messages.js';
import { deliverTap } from '../../../framework/running/taps.js';
import { messageOf } from '../../../protocol/errors.js';
import type { Result } from '../../../protocol/methods/index.js';
import type { PageWork, ReadOptions } from '../../../protocol/page-driver.js';
import type { PageLine } from '../../../protocol/page-messages.js';
import { pageFault, pageReading, type PageFault, type PageSize } from '../../../protocol/schemas/pages.js';
import type { Json } from '../../../protocol/values.js';
import { deadlineIn } from '../../../timing/clock.js';
import type { PageEvents, PagePlace } from '../page-events.js';
import type { Tab } from './browser.js';
import { PageGone, PageTab } from './page-tab.js';
import type { TabGroup } from './tab-pool.js';

/** How long the files that a page asks for as it runs are waited for. */
const FILES_MS = 5000;
const PICTURE_QUALITY = 80;

export type ReadPage = Result<'view.read'>['pages'][string];

export interface DrawnPageParts {
  place: PagePlace;
  size: PageSize;
  data: { data: Json; shown: number };
  events: PageEvents;
  tabs: Promise<TabGroup>;
  open(): Promise<Result<'page.open'>>;
  log(lines: PageLine[], dropped: number): Promise<void>;
}

/** One page that the host's browser draws. Once it is closed or broken, each method resolves to undefined. */
export class DrawnPage {
  /** The answer to the last tap that the page has made in its handler of a gesture. */
  immediateTap: Promise<Json> | undefined;
  private readonly channel: PageChannel;
  private readonly opening: Promise<void>;
  private held: { page: PageTab; tab: Tab; group: TabGroup } | undefined;
  /** The faults and log lines that are on their way to the story. */
  private reporting: Promise<unknown> = Promise.resolve();
  /** Reading hides texts for a moment, so only one thing looks at the page at a time. */
  private looking: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(private readonly parts: DrawnPageParts) {
    this.channel = new PageChannel({
      send: (message) => this.track(this.held?.page.call('receive', JSON.stringify(message))),
      theme: () => 'light',
      data: () => parts.data,
      tap: (tap) => this.tap(tap),
      log: (lines, dropped) => this.track(parts.log(lines, dropped)),
      report: (report) => {
        const { data: fault } = pageFault.safeParse('fault' in report ? report.fault : undefined);
        if (fault) this.fail(fault);
      },
    });
    this.opening = this.open().catch((error: unknown) => this.breakDown(messageOf(error)));
  }

  get place(): PagePlace {
    return this.parts.place;
  }

  show(data: DrawnPageParts['data']): void {
    if (data.shown === this.parts.data.shown) return;
    this.parts.data = data;
    this.channel.sendData();
  }

  async resize(size: PageSize): Promise<void> {
    if (size.width === this.parts.size.width && size.height === this.parts.size.height) return;
    this.parts.size = size;
    await this.use(async (page) => {
      await this.applySize(page);
      await page.call('rest');
    });
  }

  /** Runs `work` once the page has started. A fault that it has reported by then is in its story afterwards. */
  async use<T>(work: (page: PageTab) => Promise<T>): Promise<T | undefined> {
    await this.opening;
    try {
      const { page } = this.held ?? {};
      await page?.call('started');
      return page && (await work(page));
    } catch (error) {
      if (error instanceof PageGone || this.isClosed) return undefined;
      throw error;
    } finally {
      await this.reporting;
    }
  }

  async rest(): Promise<void> {
    await this.use(async (page) => {
      const isLate = deadlineIn(FILES_MS);
      do {
        await poll(() => page.loading.size === 0, Boolean, isLate);
        await page.call('rest');
      } while (page.loading.size > 0 && !isLate());
      if (isLate()) page.loading.clear();
    });
  }

  work(): Promise<PageWork | undefined> {
    return this.use(async (page) => ({
      ...(page.loading.size > 0 && { quick: 'is loading a file' }),
      ...(await page.call('work')),
    }));
  }

  /** Reads it, and tells its story. `mayPicture` is asked whether a picture of that reading may be stored too. */
  read(options: ReadOptions, mayPicture?: (reading: ReadPage) => boolean): Promise<ReadPage | undefined> {
    return this.inTurn(async (page) => {
      let read = await page.call('read', options);
      if (read?.doubts) {
        const shown = await screenshotOf(page, 'png');
        await page.call('hideDoubts');
        await page.call('judgeDoubts', shown, await screenshotOf(page, 'png'));
        read = await page.call('read', options);
      }
      const reading = pageReading.parse(read?.reading);
      const picture = mayPicture?.(reading) ? await pictureOf(page) : undefined;
      this.parts.events.addReading(this.place, reading, picture);
      return { ...reading, controls: read?.controls, unseen: read?.unseen, gone: read?.gone };
    });
  }

  /** How it looks now. Nothing is stored. */
  glance(): Promise<Result<'page.seen'> | undefined> {
    return this.inTurn(async (page) => ({
      reading: pageReading.parse((await page.call('read', { boxes: true }))?.reading),
      picture: await pictureOf(page),
    }));
  }

  close(): void {
    const { held } = this;
    this.isClosed = true;
    this.held = undefined;
    held?.page.letGo();
    held?.group.giveBack(held.tab);
  }

  private inTurn<T>(work: (page: PageTab) => Promise<T>): Promise<T | undefined> {
    const done = this.looking.then(() => this.use(work));
    this.looking = done.catch(() => undefined);
    return done;
  }

  private async open(): Promise<void> {
    const { url, problem } = await this.parts.open();
    if (url === null) return this.breakDown(problem ?? '');
    const group = await this.parts.tabs;
    if (this.isClosed) return;
    const { origin } = new URL(url);
    const tab = await group.take(origin);
    if (this.isClosed) return group.giveBack(tab);
    const page = new PageTab(tab, origin, {
      message: (text) => {
        const message = readPageMessage(text);
        if (message) this.channel.receive(message);
      },
      broken: (words) => this.breakDown(words),
    });
    this.held = { page, tab, group };
    await this.applySize(page);
    await page.open(url);
  }

  private async applySize(page: PageTab): Promise<void> {
    await page.send('Emulation.setDeviceMetricsOverride', {
      ...this.parts.size,
      deviceScaleFactor: 1,
      mobile: false,
    });
  }

  private async tap({ id, value, prompt }: TapMessage): Promise<Json> {
    const { story, path, page } = this.place;
    const answer = deliverTap(story, path, { id, value, page, ...promptParams(prompt) });
    if (prompt === 'immediate') this.immediateTap = answer;
    return answer;
  }

  private fail(fault: PageFault): void {
    this.track(this.parts.events.addFault(this.place, fault));
  }

  /** The story may be deleted before the work is done, and then nobody needs it. */
  private track(work: Promise<unknown> | undefined): void {
    this.reporting = Promise.allSettled([this.reporting, work]).then(() => undefined);
  }

  private breakDown(message: string): void {
    if (this.isClosed) return;
    const { held } = this;
    this.fail({ message });
    this.isClosed = true;
    this.held = undefined;
    held?.page.letGo();
    held?.tab.close();
  }
}

async function screenshotOf(page: PageTab, format: 'png' | 'jpeg'): Promise<string> {
  const quality = format === 'jpeg' ? PICTURE_QUALITY : undefined;
  return (await page.send('Page.captureScreenshot', { format, quality })).data;
}

const pictureOf = async (page: PageTab): Promise<string> =>
  `data:image/jpeg;base64,${await screenshotOf(page, 'jpeg')}`;
