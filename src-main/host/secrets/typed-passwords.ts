import { existsSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { firstFreeName } from '../../common/text/names.js';
import { writeFile } from '../../disk/write-file.js';
import { messageOf } from '../../protocol/errors.js';
import type { Workspace } from '../../workspace/workspace.js';

const VERSION = 1;

const stored = z.object({
  version: z.literal(VERSION),
  passwords: z.array(
    z.object({
      name: z.string(),
      /** Of the field that it was typed into. */
      label: z.string(),
      value: z.string(),
      /** A story is here once for each time that the password was typed in it. */
      stories: z.array(z.string()),
    }),
  ),
});

export type TypedPassword = z.infer<typeof stored>['passwords'][number];

/** What people have typed into pages' password fields. Each is a secret for as long as one of its stories is kept. */
export class TypedPasswords {
  private all: TypedPassword[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly file: string,
    private readonly warn: (message: string) => void,
  ) {
    try {
      if (existsSync(file)) this.all = stored.parse(JSON.parse(readFileSync(file, 'utf8'))).passwords;
    } catch {
      warn(`${file} cannot be read, so the passwords that were typed in earlier stories are not masked.`);
    }
    this.publish();
  }

  typedIn(story: string): TypedPassword[] {
    return this.all.filter(({ stories }) => stories.includes(story));
  }

  /** Returns the name of the secret that has this value. */
  learn(story: string, label: string, value: string): string {
    const known = this.all.find((password) => password.value === value);
    const { values } = this.workspace.secrets;
    const named = Object.keys(values).find((name) => values[name] === value);
    if (!known && named !== undefined) return named;
    const word =
      label
        .normalize('NFKD')
        .toUpperCase()
        .match(/[A-Z]+/g)
        ?.slice(0, 4)
        .join('_') ?? 'PASSWORD';
    // A name such as USER or PATH would get its value from the environment.
    const isTaken = (name: string): boolean => Object.hasOwn(values, name) || name in process.env;
    const name = known?.name ?? firstFreeName((suffix) => word + suffix, '_', isTaken);
    if (known) known.stories.push(story);
    else this.all.push({ name, label, value, stories: [story] });
    this.save();
    return name;
  }

  /** Takes back one `learn`. */
  retract(story: string, name: string): void {
    const { stories = [] } = this.all.find((password) => password.name === name) ?? {};
    if (!stories.includes(story)) return;
    stories.splice(stories.lastIndexOf(story), 1);
    this.save();
  }

  forgetStory(story: string): void {
    const typed = this.typedIn(story);
    for (const password of typed) password.stories = password.stories.filter((other) => other !== story);
    if (typed.length > 0) this.save();
  }

  private save(): void {
    this.all = this.all.filter(({ stories }) => stories.length > 0);
    this.publish();
    try {
      writeFile(this.file, `${JSON.stringify({ version: VERSION, passwords: this.all })}\n`, { mode: 0o600 });
    } catch (error) {
      this.warn(
        `${this.file} was not saved, so typed passwords are masked only until Storyscope ends: ${messageOf(error)}`,
      );
    }
  }

  private publish(): void {
    this.workspace.secretValues.setTyped(
      Object.fromEntries(this.all.map(({ name, value }) => [name, value])),
    );
  }
}
