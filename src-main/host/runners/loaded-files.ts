import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { getOrCreate } from '../../common/collections.js';
import { isCodeName } from '../../common/source-names.js';
import type { Framework } from '../../framework/framework.js';
import { laneOf } from '../../framework/paths.js';
import { importedBy } from '../../launcher/script-imports.js';
import { packageRoot } from '../../manifest/naming.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import { toSlashes } from '../../workspace/fs/paths.js';
import { binaryPath, runtimeOf } from '../../workspace/scan/executable.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { ProcessLauncher } from './process-launcher.js';

/**
 * The files that each module loads, in its package or not. The TypeScript loader and the Python client report
 * theirs, and other scripts' imports are read from their text. Any file in which a module has thrown counts too.
 */
export class LoadedFiles {
  private readonly thrownIn = new Map<string, Set<string>>();
  private readonly imports = new Map<string, Set<string>>();

  constructor(
    private readonly framework: Framework,
    private readonly workspace: Workspace,
    private readonly processes: ProcessLauncher,
  ) {
    framework.changed.subscribe(({ story, event }) => event && this.noteThrown(story, event));
    workspace.touched.subscribe(() => this.imports.clear());
  }

  /** Of these paths, one that the module loads. */
  among(url: string, paths: string[]): string | undefined {
    const reported = this.processes.importedAmong(url, paths);
    // A module may write a data file that it also reads, and would then reload for ever.
    const code = paths.filter(isCodeName);
    if (reported !== undefined || code.length === 0) return reported;
    const known = [this.importsOf(url), this.reportedByPython(url), this.thrownIn.get(url)];
    return code.find((path) => known.some((files) => files?.has(path)));
  }

  /** The URLs of the modules that load a file, among those that have an instance. */
  modulesOf(path: string): string[] {
    const lanes = this.framework.openStories.flatMap(({ readOnly, now }) => (readOnly ? [] : now.lanes));
    const urls = new Set(lanes.map(([, { life }]) => life.url));
    return [...urls].filter((url) => this.among(url, [path]) !== undefined).sort();
  }

  private importsOf(url: string): Set<string> {
    return getOrCreate(this.imports, url, () => {
      const { catalog, index, root } = this.workspace;
      const manifest = catalog.manifestOf(url);
      if (manifest === undefined) return new Set();
      const { command, cwd } = catalog.settingsOf(url);
      const folder = cwd === undefined ? packageRoot(manifest) : resolve(root, cwd);
      const binary = binaryPath(packageRoot(manifest), index.get(url)?.binary ?? '.');
      if (command) return importedBy(command.map((word) => toSlashes(resolve(folder, word))));
      return importedBy(runtimeOf(binary) === 'node' ? [binary] : []);
    });
  }

  private reportedByPython(url: string): Set<string> | undefined {
    try {
      const files = JSON.parse(readFileSync(this.processes.loadedListOf(url), 'utf8')) as string[];
      return new Set(files.map(toSlashes));
    } catch {
      return undefined;
    }
  }

  private noteThrown(story: string, event: StoryEvent): void {
    if (!('thrown' in event) || !event.thrown) return;
    const { readOnly, log } = this.framework.get(story);
    const url = log.state.lanes.get(laneOf(event.path))?.life.url;
    if (readOnly || url === undefined) return;
    // The causes are left out, since one may be the error of a child.
    for (const { file, origin } of event.thrown.errors[0]?.frames ?? [])
      if (origin === 'source')
        getOrCreate(this.thrownIn, url, () => new Set()).add(`${this.workspace.root}/${file}`);
  }
}
