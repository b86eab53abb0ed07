// The changes to the mail example that `npm run bench:regressions` plants, one at a time.
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { read, ROOT } from './files.js';

export const MAIL = join(ROOT, 'resources/mail');
const FOLDER = join(ROOT, 'tests/bench/regressions');

export interface Change {
  name: string;
  /** What a user of the app would notice. */
  symptom: string;
  /** Why it is known to get the wrong verdict. It is counted all the same. */
  knownLimit?: string;
  edits: { file: string; old: string; new: string }[];
  /** The name of its file. Those whose name begins with `harmless` must fail no scenario. */
  group: string;
}

export const CHANGES: Change[] = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.json'))
  .flatMap((name) =>
    JSON.parse(read(FOLDER, name)).map((change) => ({ ...change, group: basename(name, '.json') })),
  );

export function plant({ name, edits }: Change, workspace: string) {
  for (const edit of edits) {
    const parts = read(workspace, edit.file).split(edit.old);
    if (parts.length !== 2)
      throw new Error(
        `"${name}" needs its old text once in ${edit.file}, and it is there ${parts.length - 1} times.`,
      );
    writeFileSync(join(workspace, edit.file), parts.join(edit.new));
  }
}
