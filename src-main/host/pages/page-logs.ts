import { LONGEST_PAGE_LINE } from '../../common/pages/limits.js';
import { truncate } from '../../common/text/words.js';
import type { Lane } from '../../framework/state/fold.js';
import type { PageLine } from '../../protocol/page-messages.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { ModuleLogs } from '../timeline/module-logs.js';
import type { PageStacks } from './page-stacks.js';

/** Writes what pages print to their instance's log. A process's pages share a limit as large as the process's own. */
export class PageLogs {
  private readonly written = new WeakMap<Lane['life'], number>();
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly logs: ModuleLogs,
    private readonly workspace: Workspace,
    private readonly stacks: PageStacks,
  ) {}

  /** The lines keep their order, although a stack among them has to wait for its source map. */
  write(story: string, lane: Lane, page: string, printed: PageLine[], dropped: number): Promise<void> {
    const relative = (path: string): string => this.workspace.catalog.relative(path);
    const done = this.writing.then(async () => {
      const lines: PageLine[] = [];
      for (const { stream, text } of printed)
        lines.push({ stream, text: await this.stacks.withSources(text, relative) });
      this.store(story, lane, page, lines, dropped);
    });
    this.writing = done.catch(() => undefined);
    return done;
  }

  private store(
    story: string,
    { path, life }: Lane,
    page: string,
    printed: PageLine[],
    dropped: number,
  ): void {
    const sink = this.logs.sinkFor({ story, path });
    let bytes = this.written.get(life) ?? 0;
    let lost = dropped;
    for (const { stream, text } of printed) {
      for (const part of truncate(text, LONGEST_PAGE_LINE).split(/\r?\n/)) {
        const line = `[page ${page}] ${part}`;
        bytes += Buffer.byteLength(line);
        if (bytes <= this.workspace.settings.limits.logBytes) sink.line(stream, line);
        else lost++;
      }
    }
    this.written.set(life, bytes);
    if (lost > 0) sink.dropped(lost);
  }
}
