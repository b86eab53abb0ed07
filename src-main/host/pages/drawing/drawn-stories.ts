import { pagesOf } from '../../../automation/view-lines.js';
import { getOrCreate } from '../../../common/collections.js';
import { sameJson } from '../../../common/json/same-json.js';
import { DEFAULT_PAGE_SIZE } from '../../../common/pages/limits.js';
import { quote } from '../../../common/text/words.js';
import type { Framework } from '../../../framework/framework.js';
import { laneOf } from '../../../framework/paths.js';
import type { Story } from '../../../framework/running/story.js';
import { isLive, type Lane } from '../../../framework/state/fold.js';
import { invalidCommand } from '../../../protocol/errors.js';
import type { StoryEvent } from '../../../protocol/schemas/events.js';
import type { PageAction, PageSize, SizeOfPage } from '../../../protocol/schemas/pages.js';
import type { InstancePath, Json, PageBlock } from '../../../protocol/values.js';
import { canMean } from '../../../scenario-format/wildcards.js';
import type { Workspace } from '../../../workspace/workspace.js';
import type { PageEvents } from '../page-events.js';
import type { PageLogs } from '../page-logs.js';
import type { PageSites } from '../page-sites.js';
import { DrawnPage, type ReadPage } from './drawn-page.js';
import { perform } from './perform.js';
import type { TabGroup, TabPool } from './tab-pool.js';

/** Only these can open or close a page, or give it other data. */
const CHANGES_PAGES: StoryEvent['kind'][] = ['view', 'instance', 'removed', 'intent', 'redelivery'];

interface Parts {
  workspace: Workspace;
  framework: Framework;
  pool: TabPool;
  sites: PageSites;
  events: PageEvents;
  logs: PageLogs;
}

interface Drawing {
  profile: number;
  pages: Map<string, DrawnPage>;
  /** The latest last. */
  sizes: SizeOfPage[];
  /** Gestures are done one after another, even if nobody waits for their answers. */
  acting: Promise<unknown>;
}

/** Keeps a page open in the host's browser for each that a drawn story shows. */
export class DrawnStories {
  private drawsAll = false;
  private readonly chosen = new Map<string, boolean>();
  private readonly drawings = new Map<string, Drawing>();
  /** By profile. */
  private readonly tabs = new Map<number, Promise<TabGroup>>();

  constructor(private readonly parts: Parts) {}

  isDrawn(story: string | undefined): boolean {
    return this.chosen.get(story ?? '') ?? this.drawsAll;
  }

  /** With no story, it chooses for all that have no choice of their own. */
  async choose(story: string | undefined, enabled: boolean): Promise<void> {
    if (enabled) await this.parts.pool.start();
    if (story === undefined) this.drawsAll = enabled;
    else this.chosen.set(story, enabled);
    for (const id of story === undefined ? this.parts.framework.stories.map((one) => one.id) : [story])
      this.follow(id);
  }

  /** Without `event`, the story was created or deleted. */
  after(story: string, event: StoryEvent | undefined): void {
    if (!event && !this.parts.framework.find(story)) {
      this.chosen.delete(story);
      this.end(story);
    } else if (event && this.isDrawn(story) && CHANGES_PAGES.includes(event.kind)) this.follow(story);
  }

  pagesIn(story: string, path?: InstancePath): DrawnPage[] {
    const pages = [...(this.drawings.get(story)?.pages.values() ?? [])];
    return path ? pages.filter(({ place }) => sameJson(place.path, path)) : pages;
  }

  find(story: string, path: InstancePath, page: string): DrawnPage | undefined {
    return this.pagesIn(story, path).find(({ place }) => place.page === page);
  }

  async resize(story: Story, sizes: SizeOfPage[], onlyLater: boolean): Promise<void> {
    if (!this.isDrawn(story.id)) throw notDrawn();
    const drawing = this.drawingOf(story);
    const isReplaced = (old: SizeOfPage): boolean =>
      sizes.some((one) => one.in === old.in && one.page === old.page);
    drawing.sizes = [...drawing.sizes.filter((old) => !isReplaced(old)), ...sizes];
    if (onlyLater) return;
    await drawing.acting;
    await Promise.all(
      this.pagesIn(story.id).map((page) => page.resize(sizeIn(drawing, page.place.path, page.place.page))),
    );
  }

  /** Resolves to the answer to the tap that the page makes at once, or to null if it makes none. */
  async act(story: Story, path: InstancePath, id: string, action: PageAction): Promise<Json> {
    const page = this.find(story.id, path, id);
    if (!page)
      throw this.isDrawn(story.id)
        ? invalidCommand(`${quote(laneOf(path))} shows no page ${quote(id)}.`)
        : notDrawn();
    const drawing = this.drawingOf(story);
    const done = drawing.acting.then(async () => {
      page.immediateTap = undefined;
      await page.use((tab) =>
        perform(tab, action, {
          announce: (gesture) => this.parts.events.addGesture(page.place, gesture),
          afterKey: () => Promise.allSettled([page.immediateTap]),
        }),
      );
      return { answer: page.immediateTap as Promise<Json> | undefined };
    });
    drawing.acting = done.catch(() => undefined);
    return (await (await done).answer) ?? null;
  }

  /** A picture is of no use to masking, so a page that shows a secret gets none. */
  readonly mayPicture = ({ lines }: Pick<ReadPage, 'lines'>): boolean =>
    sameJson(this.parts.workspace.secrets.mask(lines), lines);

  async rest(story: string, withPictures: boolean): Promise<void> {
    await this.drawings.get(story)?.acting;
    const restOne = async (page: DrawnPage): Promise<void> => {
      await page.rest();
      await page.read({ boxes: withPictures }, withPictures ? this.mayPicture : undefined);
    };
    await Promise.all(this.pagesIn(story).map(restOne));
  }

  async close(): Promise<void> {
    this.drawsAll = false;
    this.chosen.clear();
    for (const story of [...this.drawings.keys()]) this.end(story);
    await this.parts.pool.close();
  }

  private follow(id: string): void {
    const story = this.parts.framework.find(id);
    if (!story || story.readOnly || story.context.profile.kind === 'scratch' || !this.isDrawn(id))
      return this.end(id);
    const wanted = new Map<string, [Lane, PageBlock]>();
    for (const [key, lane] of story.now.lanes)
      for (const block of isLive(lane) ? pagesOf(story.now.view(lane) ?? []) : [])
        wanted.set(JSON.stringify([key, lane.life.from, block.id, block.src]), [lane, block]);
    const drawing = this.drawingOf(story);
    for (const [key, page] of drawing.pages) {
      if (wanted.has(key)) continue;
      page.close();
      drawing.pages.delete(key);
    }
    for (const [key, [lane, block]] of wanted)
      getOrCreate(drawing.pages, key, () => this.open(story, lane, block)).show(dataOf(lane, block));
  }

  private open(story: Story, lane: Lane, block: PageBlock): DrawnPage {
    const { pool, sites, events, logs } = this.parts;
    const { profile } = story.context;
    const tabs = getOrCreate(this.tabs, profile.id, () => pool.lend());
    // Each page reports the failure as its own.
    tabs.catch(() => undefined);
    return new DrawnPage({
      place: { story, path: lane.path, page: block.id, byHost: true },
      size: sizeIn(this.drawingOf(story), lane.path, block.id),
      data: dataOf(lane, block),
      events,
      tabs,
      open: () => sites.open(lane.life.url, block.src, 0, profile),
      log: (lines, dropped) => logs.write(story.id, lane, block.id, lines, dropped),
    });
  }

  private drawingOf({ id, context }: Story): Drawing {
    return getOrCreate(this.drawings, id, () => ({
      profile: context.profile.id,
      pages: new Map(),
      sizes: [],
      acting: Promise.resolve(),
    }));
  }

  private end(story: string): void {
    const drawing = this.drawings.get(story);
    if (!drawing) return;
    this.drawings.delete(story);
    for (const page of drawing.pages.values()) page.close();
    const tabs = this.tabs.get(drawing.profile);
    if (!tabs || [...this.drawings.values()].some(({ profile }) => profile === drawing.profile)) return;
    this.tabs.delete(drawing.profile);
    this.parts.pool.giveBack(tabs);
  }
}

const notDrawn = (): Error => invalidCommand('The pages of this story are not drawn. Set "drawPages".');

const dataOf = ({ view }: Lane, { data = null }: PageBlock): { data: Json; shown: number } => ({
  data,
  shown: view ?? 0,
});

function sizeIn({ sizes }: Drawing, path: InstancePath, id: string): PageSize {
  const { width, height } =
    sizes.filter((size) => canMean(size.in, laneOf(path)) && (size.page ?? id) === id).at(-1) ??
    DEFAULT_PAGE_SIZE;
  return { width, height };
}
