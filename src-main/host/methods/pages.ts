import { pagesOf } from '../../automation/view-lines.js';
import { DEFAULT_PAGE_SIZE } from '../../common/pages/limits.js';
import { shortenedReading } from '../../common/pages/lines.js';
import { quote } from '../../common/text/words.js';
import { laneOf } from '../../framework/paths.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { pageMethods } from '../../protocol/methods/pages.js';
import { pageReading } from '../../protocol/schemas/pages.js';
import type { ReadPage } from '../pages/drawing/drawn-page.js';
import type { MethodHandlers, Services } from '../services.js';

const BLANK = { lines: [], size: DEFAULT_PAGE_SIZE, shown: 0 };

/** Whether a story takes what a console says of its pages. A run must go as it does with no window. */
const isHeard = (story: string, { scenarios, drawn }: Services): boolean =>
  !scenarios.isRunningIn(story) && !drawn.isDrawn(story);

export const pageHandlers = {
  'page.open': ({ story, at, path, page, attempt = 0 }, services) => {
    const { framework, pages, pageEvents } = services;
    const found = framework.get(story);
    const moment = found.at(at);
    const lane = moment.state.lanes.get(laneOf(path));
    const block = lane && pagesOf(moment.view(lane) ?? []).find(({ id }) => id === page);
    if (!lane || !block) throw invalidCommand(`${quote(laneOf(path))} shows no page ${quote(page)}.`);
    if (at === undefined && isHeard(story, services)) pageEvents.awaitReading({ story: found, path, page });
    return pages.open(lane.life.url, block.src, attempt, found.context.profile);
  },

  'page.log': ({ story, path, page, lines, dropped = 0 }, { framework, pageLogs }) =>
    pageLogs.write(story, framework.active(story).lane(path), page, lines, dropped),

  'page.report': async ({ story, path, page, reading, gesture, fault }, services, { session }) => {
    const { framework, pageEvents } = services;
    const place = { story: framework.active(story), path, page };
    if (isHeard(story, services) && pageEvents.claim(place, session, gesture !== undefined)) {
      if (reading) pageEvents.addReading(place, reading);
      if (gesture) pageEvents.addGesture(place, gesture);
    }
    return { fault: fault && (await pageEvents.addFault(place, fault)) };
  },

  'page.draw': async ({ story, enabled }, { framework, drawn, notifier }) => {
    if (story !== undefined && enabled) framework.active(story);
    if (enabled !== undefined && (story === undefined || framework.find(story))) {
      await drawn.choose(story, enabled);
      notifier.touchWorkspace();
    }
    return { enabled: drawn.isDrawn(story) };
  },

  'page.resize': ({ story, sizes, later = false }, { framework, drawn }) =>
    drawn.resize(framework.open(story), sizes, later),

  'view.read': async ({ story, path, controls }, { framework, drawn }) => {
    const found = framework.get(story);
    const readings = new Map<string, ReadPage | undefined>();
    for (const page of drawn.pagesIn(story, path)) {
      if (controls) await page.rest();
      readings.set(page.place.page, await page.read({ controls }));
    }
    const { now } = found;
    const lane = now.state.lanes.get(laneOf(path));
    const view = (lane && !lane.removed && now.view(lane)) || [];
    // A page that has ended or broken down is taken to show what it last did.
    const contentOf = (id: string): ReadPage =>
      readings.get(id) ?? pageReading.parse((lane && now.reading(lane, id)) ?? BLANK);
    const pages = drawn.isDrawn(story) ? pagesOf(view).map(({ id }) => [id, contentOf(id)] as const) : [];
    return { view, pages: Object.fromEntries(pages) };
  },

  'page.reach': async ({ story, path, page, action }, { drawn }) => {
    const aim = await drawn.find(story, path, page)?.use((tab) => tab.call('aim', action));
    if (!aim) return { obstacle: 'is in a page that has ended' };
    return { obstacle: 'obstacle' in aim ? String(aim.obstacle) : null };
  },

  'page.act': async ({ story, path, page, action }, { framework, drawn }) => ({
    result: await drawn.act(framework.active(story), path, page, action),
  }),

  'page.rest': ({ story, pictures = false }, { drawn }) => drawn.rest(story, pictures),

  'page.seen': async ({ story, at, path, page }, { framework, drawn }) => {
    const live = at === undefined ? await drawn.find(story, path, page)?.glance() : undefined;
    if (live?.reading)
      return {
        reading: shortenedReading(live.reading),
        picture: drawn.mayPicture(live.reading) ? live.picture : null,
      };
    const moment = framework.get(story).at(at);
    const lane = moment.state.lanes.get(laneOf(path));
    const event = lane && moment.reading(lane, page);
    return { reading: event ? pageReading.parse(event) : null, picture: event?.picture ?? null };
  },
} satisfies MethodHandlers<typeof pageMethods>;
