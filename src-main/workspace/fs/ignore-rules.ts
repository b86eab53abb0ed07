import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, posix } from 'node:path';
import { expand } from 'brace-expansion';
import ignore, { type Ignore } from 'ignore';
import { readTextFile } from './text-file.js';

export const GIT_IGNORE_FILE = '.gitignore';

const rulesOf = (patterns: string | string[]): Ignore =>
  ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);

/** Tests a path within the workspace against the `ignore` setting: git's patterns, and `{a,b}` too. */
export function matcherOf(globs: string[]): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const rules = rulesOf(globs.flatMap((glob) => expand(glob.replace(/^(!?)\.\//, '$1/'), { max: 1000 })));
  return (path) => rules.ignores(path);
}

/** Reads git's ignore files without git: there may be no repository, and git can run an untrusted repository's code. */
export class GitIgnores {
  private readonly layers = new Map<string, Ignore>();

  /** `root` is the workspace. Rules that ignore the whole workspace are skipped. */
  constructor(private readonly root: string | null) {}

  ignores(path: string): boolean {
    // The nearest folder that has a rule for the path decides.
    for (let folder = posix.dirname(path); ; folder = posix.dirname(folder)) {
      const isTop =
        existsSync(`${folder}/.git`) || posix.dirname(folder) === folder || /^[a-z]:$/i.test(folder);
      const rules = this.rulesIn(folder, isTop);
      const toRoot = this.root?.startsWith(`${folder}/`) ? posix.relative(folder, this.root) : undefined;
      const hidesRoot = toRoot !== undefined && rules.ignores(`${toRoot}/`);
      const { ignored, unignored } = rules.test(path.slice(folder.length).replace(/^\//, ''));
      if ((ignored || unignored) && !hidesRoot) return ignored;
      if (isTop) return false;
    }
  }

  private rulesIn(folder: string, isTop: boolean): Ignore {
    let rules = this.layers.get(folder);
    if (!rules) {
      const personal = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'ignore');
      const files = [
        ...(isTop ? [personal, `${folder}/.git/info/exclude`] : []),
        `${folder}/${GIT_IGNORE_FILE}`,
      ];
      rules = rulesOf(files.map((file) => readTextFile(file)?.text ?? '').join('\n'));
      this.layers.set(folder, rules);
    }
    return rules;
  }
}
