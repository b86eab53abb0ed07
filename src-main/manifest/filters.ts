import { quote } from '../common/text/words.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import type { WrittenConstraint, WrittenDeclaration } from './definitions.js';

export interface WrittenParameter {
  name: string;
  path: Path;
  types: { type: string; path: Path }[];
}

/** An intent filter as any dialect declares it, with the place of each part. */
export interface WrittenFilter {
  action: string;
  actionPath: Path;
  parametersPath: Path;
  parameters: WrittenParameter[];
}

export function readFilters(written: WrittenDeclaration, path: Path, reporter: Reporter): WrittenFilter[] {
  const filters = (written.intent_filters ?? []).map((filter, index) => {
    const at = [...path, 'intent_filters', index];
    return readFilter(filter.action, [...at, 'action'], filter.parameters, [...at, 'parameters'], reporter);
  });

  const actionKey = written.verb === undefined ? 'action' : 'verb';
  const [ownList, otherList] =
    actionKey === 'verb'
      ? (['noun_constraints', 'parameters'] as const)
      : (['parameters', 'noun_constraints'] as const);
  const listKey = !written[ownList] && written[otherList] ? otherList : ownList;
  const action = written[actionKey];
  const mixed = (key: string, message: string, rename?: string): void =>
    reporter.atKey('mixed-dialects', [...path, key], message, () =>
      rename ? [reporter.rename('sure', [...path, key], rename)] : [],
    );
  const conflict = (a: string, b: string): void =>
    reporter.atKey(
      'invalid-value',
      [...path, b],
      `"${a}" and "${b}" are two names for one field. Keep one.`,
      () => [reporter.remove([...path, b], `Remove "${b}"`)],
    );

  if (written.verb !== undefined && written.action !== undefined) conflict('action', 'verb');
  if (written.parameters && written.noun_constraints) conflict('parameters', 'noun_constraints');
  if (action === undefined) {
    if (written[listKey]) {
      const missing = listKey === 'parameters' ? 'action' : 'verb';
      reporter.atKey('missing-field', [...path, listKey], `"${listKey}" has no "${missing}" beside it.`);
    }
    return filters;
  }
  if (listKey === otherList)
    mixed(listKey, `"${actionKey}" goes with "${ownList}"; "${listKey}" is read as that.`, ownList);
  if (written.intent_filters)
    mixed(actionKey, `"${actionKey}" stands beside "intent_filters"; it is read as one more filter.`);
  return [
    ...filters,
    readFilter(action, [...path, actionKey], written[listKey], [...path, listKey], reporter),
  ];
}

function readFilter(
  action: string,
  actionPath: Path,
  written: WrittenConstraint[] | undefined,
  parametersPath: Path,
  reporter: Reporter,
): WrittenFilter {
  const [foreign] = /\P{ASCII}/u.exec(action) ?? [];
  if (foreign) {
    const plain = action
      .normalize('NFKD')
      .replace(/\p{M}|\p{Cf}/gu, '')
      .replace(/\p{Pd}/gu, '-');
    const message = `An action must be ASCII, and ${quote(action)} has ${quote(foreign)}.`;
    reporter.suggest('non-ascii-action', actionPath, message, /^\p{ASCII}+$/u.test(plain) ? [plain] : []);
  }
  if (!written) {
    const key = String(parametersPath.at(-1));
    const message = `${quote(action)} has no "${key}", so it is read as taking none.`;
    // An unknown key may be the misspelt list. Adding an empty list would then hide the mistake.
    const certainty = reporter.diagnostics.has('unknown-key') ? 'offered' : 'sure';
    reporter.atKey('missing-parameters', actionPath, message, () => [
      reporter.insert(certainty, parametersPath.slice(0, -1), `"${key}": []`, 'last'),
    ]);
  }

  const names = new Set<string>();
  const parameters = (written ?? []).map((constraint, index): WrittenParameter => {
    const path = [...parametersPath, index];
    const { name } = constraint;
    if (names.has(name)) {
      reporter.atValue(
        'duplicate-parameter',
        [...path, 'name'],
        `The parameter ${quote(name)} is declared twice.`,
        () => [reporter.remove(path, 'Remove this declaration')],
      );
    }
    names.add(name);
    return { name, path, types: readTypes(constraint, path, reporter) };
  });
  checkForSpace(action, actionPath, reporter);
  for (const { name, path, types } of parameters) {
    checkForSpace(name, [...path, 'name'], reporter);
    for (const { type, path: at } of types) checkForSpace(type, at, reporter);
  }
  return { action, actionPath, parametersPath, parameters };
}

function checkForSpace(word: string, path: Path, reporter: Reporter): void {
  if (word === word.trim()) return;
  const message = `${quote(word)} has white space at an end, and names are compared exactly.`;
  reporter.suggest('stray-space', path, message, [word.trim()]);
}

/** Each type that a filter's parameters name, with its place. */
export function typesOfFilter({ parameters }: WrittenFilter): WrittenParameter['types'] {
  return parameters.flatMap(({ types }) => types);
}

function readTypes(
  { name, type, types }: WrittenConstraint,
  path: Path,
  reporter: Reporter,
): WrittenParameter['types'] {
  if (type === undefined && !types)
    reporter.atKey('missing-field', path, `The parameter ${quote(name)} has no "type", which is required.`);
  if (type !== undefined && types) {
    const message = '"types" stands beside "type"; all of them are allowed.';
    reporter.atKey('mixed-dialects', [...path, 'types'], message);
  }
  const listed = (types ?? []).map((one, index) => ({ type: one, path: [...path, 'types', index] }));
  return type === undefined ? listed : [{ type, path: [...path, 'type'] }, ...listed];
}
