import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { parse } from 'dotenv';
import { Emitter } from '../../common/emitter.js';
import { Secrets, SHORTEST_FOUND_IN_TEXT } from '../../common/secrets/secrets.js';
import { own } from '../../protocol/values.js';
import { GitIgnores } from '../fs/ignore-rules.js';
import { modifiedAt } from '../fs/paths.js';
import { readTextFile } from '../fs/text-file.js';

export const ENV_FILE = '.env';

function isInRepository(folder: string): boolean {
  const parent = posix.dirname(folder);
  return existsSync(`${folder}/.git`) || (parent !== folder && isInRepository(parent));
}

/** The values of the secrets that the settings name: from the environment, or else from the workspace's `.env`. */
export class SecretValues {
  /** Emitted with all that is wrong, whenever the values have been read again. */
  readonly warned = new Emitter<string[]>();
  private known = { named: Secrets.NONE, all: Secrets.NONE };
  private readFor: string | undefined = '';
  /** The values that the environment or `.env` has. */
  private given = new Set<string | undefined>();
  /** What was typed into password fields, by the names that the host gave it. */
  private typed: Record<string, string> = {};

  constructor(private readonly root: string) {}

  /** Whether the environment or `.env` has this value under one of these names. */
  isGiven(names: string[], value: string): boolean {
    this.of(names);
    return this.given.has(value);
  }

  setTyped(typed: Record<string, string>): void {
    this.typed = typed;
    this.readFor = undefined;
  }

  /**
   * `named` has the secrets of the settings, and `all` the typed passwords too. Hidden files are not watched, so each
   * use looks whether `.env` has changed.
   */
  of(names: string[]): { named: Secrets; all: Secrets } {
    const path = `${this.root}/${ENV_FILE}`;
    const state = names.length === 0 ? '' : `${names.join()} ${modifiedAt(path)}`;
    if (state === this.readFor) return this.known;
    this.readFor = state;
    const inFile = new Map(Object.entries(parse(readTextFile(path)?.text ?? '')));
    const values = names.map(
      (name) => [name, process.env[name] || inFile.get(name) || own(this.typed, name) || null] as const,
    );
    this.given = new Set(names.flatMap((name) => [process.env[name], inFile.get(name)]));
    const named = Object.fromEntries(values);
    const unnamed = Object.entries(this.typed).filter(([, value]) => !Object.values(named).includes(value));
    this.known = {
      named: new Secrets(named),
      all: new Secrets({ ...Object.fromEntries(unnamed), ...named }),
    };
    const isExposed =
      names.some((name) => inFile.has(name)) &&
      isInRepository(this.root) &&
      !new GitIgnores(this.root).ignores(path);
    this.warned.emit([
      ...values.flatMap(([name, value]) => warningOf(name, value) ?? []),
      ...(isExposed ? [`${ENV_FILE} holds secrets, and git does not ignore it. Add it to .gitignore.`] : []),
    ]);
    return this.known;
  }
}

function warningOf(name: string, value: string | null): string | undefined {
  if (value === null)
    return `The secret ${name} is not set. Set that environment variable, or put it in ${ENV_FILE}.`;
  if (value.length >= SHORTEST_FOUND_IN_TEXT) return undefined;
  return `The secret ${name} has under ${SHORTEST_FOUND_IN_TEXT} characters, so it is masked only where it is a whole value.`;
}
