import { readFileSync, realpathSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { inputsFile } from '../typescript/shared.js';
import { isWithin, toSlashes } from '../workspace/fs/paths.js';

const TSCONFIG = /(?:^|\/)tsconfig[^/]*\.json$/;

/** The files that each TypeScript binary imported, or looked for, as its loader last reported. */
export class TypeScriptInputs {
  /** Kept in memory, since the loader's cache may be deleted at any time. */
  private readonly known = new Map<string, Set<string>>();

  constructor(private readonly loader: string) {}

  /** The file that has the list of a binary, or of another key. */
  fileFor(key: string): string {
    return inputsFile(dirname(this.loader), key);
  }

  refresh(binary: string): void {
    try {
      const file = this.fileFor(realpathSync(binary));
      const inputs = JSON.parse(readFileSync(file, 'utf8')) as string[];
      this.known.set(binary, new Set(inputs.map(toSlashes)));
    } catch {
      // The file is missing or damaged, so keep the earlier list.
    }
  }

  /** Any tsconfig in a folder above an input counts too, because it may be new or be extended by another. */
  includes(binary: string, path: string): boolean {
    const inputs = this.known.get(binary) ?? new Set();
    if (inputs.has(path)) return true;
    return TSCONFIG.test(path) && [...inputs].some((input) => isWithin(posix.dirname(path), input));
  }
}
