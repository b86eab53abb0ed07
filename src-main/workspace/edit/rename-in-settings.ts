import { plural } from '../../common/text/words.js';
import { replacing } from '../../diagnostics/diagnostic-list.js';
import { applyTextEdits } from '../../diagnostics/json-edits.js';
import type { Path } from '../../diagnostics/source.js';
import { moduleUrl, packageRoot, SETTINGS_FILE, shortNames } from '../../manifest/naming.js';
import { packageFolder } from '../catalog/url-owners.js';
import { readForEditing, writeText } from '../fs/editable-file.js';
import { readTextFile } from '../fs/text-file.js';
import { readSettings, type Settings } from '../settings/settings.js';

export interface Renaming {
  /** Tells the user what happens to the settings. */
  note: string;
  apply(): void;
}

/** Each place where the settings name a module. */
function mentionsIn({
  modules,
  agents,
  defaults,
  tour,
}: Settings): [name: string | undefined, Path, 'key' | 'value'][] {
  return [
    ...Object.keys(modules).map((name): [string, Path, 'key'] => [name, ['modules', name], 'key']),
    ...agents.map((name, index): [string, Path, 'value'] => [name, ['agents', index], 'value']),
    ...Object.entries(defaults).map(([action, name]): [string, Path, 'value'] => [
      name,
      ['defaults', action],
      'value',
    ]),
    ...(tour?.steps ?? []).map(({ intent }, index): [string | undefined, Path, 'value'] => [
      intent.handler,
      ['tour', 'steps', index, 'intent', 'handler'],
      'value',
    ]),
  ];
}

/** Where the settings call a module by a name that it loses as its manifest moves, they get its new URL. */
export function planRenamingInSettings(root: string, from: string, to: string): Renaming | undefined {
  const path = `${root}/${SETTINGS_FILE}`;
  const file = readTextFile(path);
  if (!file) return undefined;
  const { settings, document } = readSettings(file.text, file.fault);
  if (!settings) {
    const note = `${SETTINGS_FILE} has errors, so it is not changed. If it names the old URL, change that too.`;
    return { note, apply: () => undefined };
  }
  const [, packageName] =
    Object.entries(settings.packages).find(
      ([folder]) => packageFolder(root, folder) === packageRoot(from).normalize(),
    ) ?? [];
  const before = moduleUrl(from, packageName);
  const after = moduleUrl(to, packageName);
  const lost = [before.normalize(), ...shortNames(before)].filter(
    (name) => !shortNames(after).includes(name),
  );
  const edits = mentionsIn(settings)
    .filter(([name]) => name !== undefined && lost.includes(name.normalize()))
    .map(([, place, part]) => replacing(document.span(place, part), JSON.stringify(after)));
  if (edits.length === 0) return undefined;
  return {
    note: `${SETTINGS_FILE} gets the new URL in ${plural(edits.length, 'place')}.`,
    apply: () => writeText(path, applyTextEdits(file.text, edits), readForEditing(path)?.encoding),
  };
}
