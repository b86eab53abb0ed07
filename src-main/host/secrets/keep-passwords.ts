// What becomes of the passwords that were typed in a story, when it is recorded.
import { parse } from 'dotenv';
import { quote } from '../../common/text/words.js';
import { writeFile } from '../../disk/write-file.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import type { Params } from '../../protocol/methods/index.js';
import { own } from '../../protocol/values.js';
import type { RecordOptions } from '../../scenario/recorder/record.js';
import { editSettings } from '../../workspace/edit/edit-settings.js';
import { readForEditing } from '../../workspace/fs/editable-file.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { ENV_FILE } from '../../workspace/settings/secret-values.js';
import type { Services } from '../services.js';

type Choices = NonNullable<Params<'scenario.record'>['passwords']>;

function envLine(name: string, value: string): string {
  const line = ["'", '`', '"']
    .map((mark) => `${name}=${mark}${value}${mark}`)
    .find((one) => parse(one)[name] === value);
  if (line !== undefined) return line;
  throw invalidCommand(
    `${ENV_FILE} cannot hold the password ${name}, which has every kind of quote. Set it as an environment variable.`,
  );
}

export class RecordedPasswords {
  /** For the recorder. */
  readonly options: Pick<RecordOptions, 'secrets' | 'passwords'>;
  /** The values that go in `.env`, by their names. */
  private readonly kept = new Map<string, string>();

  constructor(
    private readonly services: Services,
    story: string,
    choices: Choices = {},
  ) {
    const { workspace, passwords } = services;
    const typed = passwords.typedIn(story);
    const unknown = Object.keys(choices).find((name) => !typed.some((one) => one.name === name));
    if (unknown !== undefined) throw invalidCommand(`No password ${quote(unknown)} was typed in that story.`);
    const secrets = { ...workspace.namedSecrets.values };
    const values = { ...workspace.secrets.values };
    for (const { name: typedName, value } of typed) {
      const known = Object.keys(secrets).find((name) => secrets[name] === value);
      const { name = known ?? typedName, keep } = own(choices, typedName) ?? {};
      values[typedName] = value;
      if (keep === 'scenario') continue;
      if ((own(secrets, name) ?? process.env[name] ?? value) !== value)
        throw invalidCommand(`${name} has another value already. Choose another name for the password.`);
      secrets[name] = value;
      if (keep === 'env-file') this.kept.set(name, value);
    }
    this.options = { secrets, passwords: values };
  }

  /**
   * Runs `save` once the settings name each secret in `used`, since a scenario may read no other. If it throws, they
   * are as they were. Returns notes on what has become of the passwords.
   */
  async whileSaving(used: string[], save: () => void | Promise<void>): Promise<string[]> {
    const { workspace } = this.services;
    const before = workspace.settings.secrets;
    const added = used.filter((name) => !before.includes(name));
    const kept = [...this.kept].filter(([name]) => used.includes(name));
    const env = this.envWith(kept);
    if (added.length > 0) editSettings(workspace, ['secrets'], [...before, ...added]);
    try {
      await save();
    } catch (error) {
      if (added.length > 0) editSettings(workspace, ['secrets'], before.length > 0 ? before : undefined);
      throw error;
    }
    if (env !== undefined) this.writeEnv(env);
    return added.map((name) =>
      this.kept.has(name)
        ? `The password is kept in ${ENV_FILE} as ${name}. Where that file is missing, as in CI, set that environment variable.`
        : `The scenario reads a password as the secret ${name}, which storyscope.json now names. For "storyscope test", set that environment variable, or put it in ${ENV_FILE}.`,
    );
  }

  private get envPath(): string {
    return `${this.services.workspace.root}/${ENV_FILE}`;
  }

  /** Undefined if the file has them all. */
  private envWith(kept: [name: string, value: string][]): string | undefined {
    const text = kept.length > 0 ? (readForEditing(this.envPath)?.text ?? '') : '';
    const present = parse(text);
    const taken = kept.find(([name, value]) => (own(present, name) || value) !== value)?.[0];
    if (taken)
      throw invalidCommand(
        `${ENV_FILE} has another value for ${taken}. Choose another name for the password.`,
      );
    const lines = kept.filter(([name]) => !own(present, name)).map(([name, value]) => envLine(name, value));
    const end = text.includes('\r\n') ? '\r\n' : '\n';
    return lines.length > 0
      ? [...(text ? [text.replace(/\r?\n$/, '')] : []), ...lines, ''].join(end)
      : undefined;
  }

  private writeEnv(text: string): void {
    try {
      writeFile(this.envPath, text, { mode: 0o600 });
    } catch (error) {
      throw fileError(`The scenario was saved, but ${ENV_FILE} was not: ${reasonOf(error)}.`);
    }
  }
}
