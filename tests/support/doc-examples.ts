import { read, ROOT, type Files } from './files.js';

/** The code blocks of a page that are marked `file=path`, as the files that they stand for. */
export function examplesIn(page: string): Files {
  return Object.fromEntries(
    [...read(ROOT, page).matchAll(/^```\w+ file=(\S+)\n([^]*?)^```$/gm)].map(([, file, code]) => [
      file,
      code,
    ]),
  );
}
