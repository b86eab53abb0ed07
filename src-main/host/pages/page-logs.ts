import { LONGEST_PAGE_LINE } from '../../common/page-limits.js';
import { truncate } from '../../common/text/words.js';
import type { Lane } from '../../framework/state/fold.js';
import type { PageLine } from '../../protocol/page-messages.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { ModuleLogs } from '../timeline/module-logs.js';

/** Writes what pages print to their instance's log. A process's pages share a limit as large as the process's own. */
export class PageLogs {
  private readonly written = new WeakMap<Lane['life'], number>();

  constructor(
    private readonly logs: ModuleLogs,
    private readonly workspace: Workspace,
  ) {}

  write(story: string, { path, life }: Lane, page: string, printed: PageLine[], dropped: number): void {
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
