import { SOURCE_ENDING } from '@common/source-names';
import { escapeRegExp } from '@common/text/regexp';

export interface SourceMention {
  start: number;
  end: number;
  /** As it was printed. */
  file: string;
  /** What stands for it: the same, from the workspace's folder on. */
  label: string;
  line: number;
  column: number | undefined;
}

const LONGEST_SEARCHED = 2000;

/** Finds `file:line`, and Python's `"file", line 3`, where the file can be a source in the workspace. */
export function mentionFinder(root: string): (text: string) => SourceMention[] {
  const roots = [...new Set([root, encodeURI(root)])]
    .map((form) => escapeRegExp(form).replaceAll('/', '[\\\\/]'))
    .join('|');
  // Only the root is known to be a path, so only below it may a name have spaces or brackets.
  const whole = String.raw`(?:file:///?)?(?:${roots})[\\/][^:"]{1,300}?`;
  const relative = String.raw`(?<![^\s("'\[=])(?![\\/])[^\s:"'()[\]=]{1,300}?`;
  const pattern = new RegExp(
    String.raw`((?:${whole}|${relative})${SOURCE_ENDING})(?::|", line )(\d{1,7})(?::(\d{1,7}))?`,
    'gi',
  );
  const prefix = new RegExp(String.raw`^(?:file:///?)?(?:${roots})[\\/]`, 'i');
  return (text) =>
    [...text.slice(0, LONGEST_SEARCHED).matchAll(pattern)].flatMap(
      ({ 0: all, 1: file = '', 2: line, 3: column, index }) =>
        /(?:^|[\\/])(?:node_modules|\.storyscope|\.venv)[\\/]/.test(file.replace(root, ''))
          ? []
          : [
              {
                start: index,
                end: index + all.length,
                file,
                label: all.replace(prefix, ''),
                line: Number(line),
                column: column ? Number(column) : undefined,
              },
            ],
    );
}
