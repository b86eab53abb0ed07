import { createScanner } from 'jsonc-parser';
import { listOf, plural, quote } from '../common/text/words.js';
import { field } from '../diagnostics/conform.js';
import { replacing } from '../diagnostics/diagnostic-list.js';
import { applyTextEdits, styleOf } from '../diagnostics/json-edits.js';
import { looseKey, type Path } from '../diagnostics/source.js';
import { invalidCommand, StoryscopeError } from '../protocol/errors.js';
import { isObject } from '../protocol/values.js';
import { FACET_KEY, LATEST_FACET_VERSION, MISTAKEN_FACET_KEY, moduleFileSchema } from './definitions.js';
import type { WrittenFilter } from './filters.js';
import { baseName, moduleUrl, packageRoot, shortNames } from './naming.js';
import type { Declaration, ManifestReading } from './read-manifest.js';

/** Lists of types become one filter for each combination. More filters than this would be unreadable. */
const MOST_FILTERS = 64;

export interface Conversion {
  /** Where the facet goes: the same file for a .cmx, else a new one in `meta/`. */
  path: string;
  text: string;
  /** Notes for the user on each change other than the new structure. */
  notes: string[];
}

export function needsConversion({ declaration, dialect }: ManifestReading): boolean {
  if (!declaration || dialect === 'none') return false;
  const { version, bodyPath, filters } = declaration;
  const isLegacy = ({ actionPath, parameters }: WrittenFilter): boolean =>
    !actionPath.includes('intent_filters') ||
    parameters.some(({ types }) => types.some(({ path }) => path.includes('types')));
  return version !== LATEST_FACET_VERSION || bodyPath.includes(MISTAKEN_FACET_KEY) || filters.some(isLegacy);
}

/** Rewrites a manifest of any older dialect as a version 2 facet that matches the same intents. */
export function convertToFacet(path: string, reading: ManifestReading): Conversion {
  const { document, declaration, diagnostics } = reading;
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw refusal(`It has an error at ${error.line}:${error.column}: ${error.message}`);
  if (!declaration) throw refusal('It declares no module.');
  if (!needsConversion(reading)) throw refusal('It is a version 2 facet already.');

  const notes: string[] = [];
  const facet = facetOf(document.value, declaration, notes);
  if (diagnostics.some(({ code }) => code === 'duplicate-key'))
    notes.push('Of keys that stand twice, only the one that was read is kept.');

  const { indent, eol } = styleOf(document.text);
  const keepComments = (text: string): string => {
    const comments = commentsIn(text);
    if (comments.length > 0)
      notes.push(`${plural(comments.length, 'comment')} moved to the top of the file.`);
    return comments.map((comment) => comment + eol).join('');
  };
  const render = (value: object, depth: number): string =>
    JSON.stringify(value, null, indent).replaceAll('\n', eol + indent.repeat(depth));

  if (declaration.version !== null) {
    const span = document.span(declaration.bodyPath, 'value');
    const edits = [
      replacing(document.span(declaration.bodyPath, 'key'), `"${FACET_KEY}"`),
      replacing(span, render(facet, 2)),
    ];
    const comments = keepComments(document.text.slice(span.offset, span.offset + span.length));
    return { path, text: comments + applyTextEdits(document.text, edits), notes };
  }

  const target = convertedPath(path);
  if (target !== path)
    notes.unshift(`The URL becomes ${moduleUrl(target)}, and ${baseName(path)} is removed.`);
  if (field(document.value, '$schema') !== undefined)
    notes.push('"$schema" is dropped: it describes the old shape.');
  const component = {
    ...(declaration.binary !== null && { program: { binary: declaration.binary } }),
    facets: { [FACET_KEY]: facet },
  };
  return { path: target, text: keepComments(document.text) + render(component, 0) + eol, notes };
}

/** Where a manifest's facet goes. */
export function convertedPath(path: string): string {
  const [packageName = 'module', stem = packageName] = shortNames(moduleUrl(path));
  const name = stem === baseName(path) ? packageName : stem;
  return /\.cmx$/i.test(path) ? path : `${packageRoot(path)}/meta/${name}.cmx`;
}

function facetOf(root: unknown, { bodyPath, filters, version }: Declaration, notes: string[]): object {
  const at = (path: Path): unknown =>
    path.reduce(
      (value, step) => (Array.isArray(value) ? (value[Number(step)] as unknown) : field(value, String(step))),
      root,
    );
  const carried = new Set<string>();
  const extras = (path: Path, known: string[]): object => {
    const found = at(path);
    const value = isObject(found) ? found : {};
    // A known key that is absent may be written in another case or style, and is then read all the same.
    const respelt = known.filter((key) => !Object.hasOwn(value, key)).map(looseKey);
    const entries = Object.entries(value).filter(
      ([key]) => !known.includes(key) && !respelt.includes(looseKey(key)),
    );
    for (const [key] of entries) carried.add(key);
    return Object.fromEntries(entries);
  };

  const intentFilters = filters.flatMap(({ action, actionPath, parameters }) => {
    let variants: object[][] = [[]];
    for (const { name, path, types } of parameters) {
      const rest = extras(path, ['name', 'type', 'types']);
      const distinct = [...new Set(types.map(({ type }) => type))];
      variants = variants.flatMap((earlier) => distinct.map((type) => [...earlier, { name, type, ...rest }]));
      if (variants.length > MOST_FILTERS)
        throw refusal(`Its lists of types would make over ${MOST_FILTERS} filters for ${quote(action)}.`);
    }
    if (variants.length > 1) {
      notes.push(
        `A facet's parameter has one type, so ${quote(action)} becomes ${variants.length} filters, one for each combination. The same intents match.`,
      );
    }
    const rest = actionPath.includes('intent_filters')
      ? extras(actionPath.slice(0, -1), ['action', 'parameters'])
      : {};
    return variants.map((variant) => ({ action, parameters: variant, ...rest }));
  });

  const moduleFileKeys = Object.keys(moduleFileSchema.shape);
  const onlyInModuleFiles = ['$schema', 'binary', 'verb', 'noun_constraints'];
  const rest = extras(
    bodyPath,
    version === null ? moduleFileKeys : moduleFileKeys.filter((key) => !onlyInModuleFiles.includes(key)),
  );
  if (carried.size > 0)
    notes.push(
      `${listOf([...carried].map(quote), 'and')} ${carried.size === 1 ? 'is' : 'are'} carried over, though nothing reads ${carried.size === 1 ? 'it' : 'them'}.`,
    );
  const body = at(bodyPath);
  return {
    '@version': LATEST_FACET_VERSION,
    suggestion_headline: field(body, 'suggestion_headline'),
    composition_pattern: field(body, 'composition_pattern'),
    placeholder_color: field(body, 'placeholder_color'),
    intent_filters: intentFilters,
    ...rest,
  };
}

function commentsIn(text: string): string[] {
  const comments: string[] = [];
  const scanner = createScanner(text);
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    if (text[scanner.getTokenOffset()] === '/')
      comments.push(text.slice(scanner.getTokenOffset(), scanner.getPosition()).trimEnd());
  }
  return comments;
}

function refusal(reason: string): StoryscopeError {
  return invalidCommand(`This manifest cannot be converted. ${reason}`);
}

export function convertedUrl(url: string): string {
  const [, packageName = '', file = ''] = /([^/]*)#(.*)$/.exec(url) ?? [];
  return moduleUrl(convertedPath(`/${packageName}/${file}`));
}
