import type { Observer } from '../../automation/observer.js';
import { findPageFault } from '../../automation/page-faults.js';
import { pagesOf } from '../../automation/view-lines.js';
import { laneOf } from '../../framework/paths.js';
import type { SizeOfPage } from '../../protocol/schemas/pages.js';
import type { Mismatch, RunReport } from '../../protocol/schemas/scenarios.js';

/** All that a run does about its story's pages. If the host does not draw them, that is only to warn. */
export class RunPages {
  private isDrawn = false;

  constructor(private readonly observer: Observer) {}

  /** With undefined, it stays as a test has set it. It throws if a browser is needed and there is none. */
  async draw(enabled: boolean | undefined): Promise<void> {
    const { call, story } = this.observer;
    this.isDrawn = (await call('page.draw', { story, enabled })).enabled;
  }

  async resize(sizes: SizeOfPage[] | undefined, later = false): Promise<void> {
    const { call, story } = this.observer;
    if (sizes && this.isDrawn) await call('page.resize', { story, sizes, later });
  }

  async rest(pictures: boolean): Promise<void> {
    const { call, story } = this.observer;
    if (this.isDrawn) await call('page.rest', { story, pictures });
  }

  async findFault(): Promise<Mismatch | null> {
    return this.isDrawn ? findPageFault(this.observer) : null;
  }

  /** Undefined if the story has shown no page. */
  async summary(): Promise<RunReport['pages']> {
    const { call, story } = this.observer;
    const history = await this.observer.history();
    const shown = new Map<string, { at: number; path: string[]; page: string }>();
    for (const event of history.events) {
      if (event.kind !== 'view') continue;
      for (const { id, src } of pagesOf(event.view))
        shown.set(`${laneOf(event.path)} ${id} ${src}`, { at: event.seq, path: event.path, page: id });
    }
    if (shown.size === 0) return undefined;
    const warnings = new Set<string | null | undefined>();
    for (const place of shown.values()) {
      const { problem, note } = await call('page.open', { story, ...place });
      // In a run that draws the page, a problem is a fault.
      warnings.add(this.isDrawn ? note : problem);
    }
    return { drawn: this.isDrawn, warnings: [...warnings].filter((warning) => typeof warning === 'string') };
  }
}
