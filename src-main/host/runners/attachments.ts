import type { Attached } from '../../bus/session.js';
import { Emitter } from '../../common/emitter.js';
import type { Attachment } from '../../protocol/schemas/debugging.js';
import type { Workspace } from '../../workspace/workspace.js';
import { AttachedProcess } from './attached-process.js';
import { identify } from './identify.js';

/** The processes that were started by hand: for each module, the one that connected last. */
export class Attachments {
  /** A process has connected for these modules. */
  readonly arrived = new Emitter<string[]>();
  readonly left = new Emitter();
  private readonly byUrl = new Map<string, AttachedProcess>();

  constructor(private readonly workspace: Workspace) {}

  has(url: string): boolean {
    return this.byUrl.has(url);
  }

  /** The module's attached process, unless it already stands for an instance. */
  idle(url: string): AttachedProcess | undefined {
    const process = this.byUrl.get(url);
    return process?.placement ? undefined : process;
  }

  accept(attachment: Attachment): Attached {
    const announced =
      attachment.manifest === undefined
        ? undefined
        : this.workspace.announce(attachment.module, attachment.manifest);
    const urls = announced ? [announced.url] : identify(this.workspace, attachment);
    const process: AttachedProcess = new AttachedProcess(urls, attachment.pid, {
      connected: () => {
        for (const older of new Set(urls.map((url) => this.byUrl.get(url))))
          older?.channel?.notify('superseded', {});
        for (const url of urls) this.byUrl.set(url, process);
        this.arrived.emit(urls);
      },
      closed: () => {
        // An old socket may close long after its successor connected, and must not evict it.
        for (const url of urls) if (this.byUrl.get(url) === process) this.byUrl.delete(url);
        announced?.withdraw();
        this.left.emit();
      },
    });
    return { grant: process, urls, warnings: announced?.warnings ?? [] };
  }
}
