import { existsSync } from 'node:fs';
import { ensureFile } from './cache.js';
import { inputsFile } from './shared.js';

/** The program that this process runs, and the files that it has turned out to depend on. */
class Entry {
  file: string | undefined;
  private readonly inputs = new Set<string>();
  private published = 0;

  dependsOn(file: string): void {
    this.inputs.add(file);
  }

  /** Reports the source files to the host and to `node --watch`, which would otherwise watch only the cache. */
  publishInputs(): void {
    if (this.file === undefined || this.published === this.inputs.size) return;
    this.published = this.inputs.size;
    const inputs = [...this.inputs];
    ensureFile(inputsFile(__dirname, this.file), JSON.stringify(inputs));
    if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': inputs.filter(existsSync) });
  }
}

export const entry = new Entry();
