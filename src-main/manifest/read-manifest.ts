import { nearest } from '../common/text/nearest.js';
import { quote } from '../common/text/words.js';
import { conform, field } from '../diagnostics/conform.js';
import { hasErrors } from '../diagnostics/diagnostic-list.js';
import type { JsonDocument } from '../diagnostics/json-document.js';
import { readJson } from '../diagnostics/read-json.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import {
  compositionPattern,
  type Diagnostic,
  type Dialect,
  type Module,
} from '../protocol/schemas/modules.js';
import { isObject } from '../protocol/values.js';
import {
  COLOR,
  componentSchema,
  FACET_KEY,
  LATEST_FACET_VERSION,
  MISTAKEN_FACET_KEY,
  moduleFileSchema,
  VERSION_2_FIELDS,
  type WrittenDeclaration,
} from './definitions.js';
import { actionsIn, dialectOf, mentionsModuleKey } from './dialect.js';
import { readFilters, type WrittenFilter } from './filters.js';
import { baseName } from './naming.js';

export interface Declaration extends Omit<Module, 'url' | 'intentFilters'> {
  filters: WrittenFilter[];
  /** Where the executable is named, or would be. */
  binaryPath: Path;
  /** Where the module's own fields are: the facet, or the top of the file. */
  bodyPath: Path;
  /** The facet's `@version`; null in a module file. */
  version: number | null;
}

/** What one manifest says. `assess` then checks it against the rest of the workspace. */
export interface ManifestReading {
  document: JsonDocument;
  dialect: Dialect;
  /** Null when the file declares no module, or is too broken to tell. */
  declaration: Declaration | null;
  /** For a `.cmx` with no module facet: what it declares once the settings name it. */
  component?: Declaration;
  /** The actions it seems to declare, so that a broken manifest can be named in an explanation. */
  actions: string[];
  diagnostics: Diagnostic[];
}

export function readManifest(path: string, text: string, fault?: Diagnostic): ManifestReading {
  const { document, content, broken, diagnostics } = readJson(text, fault, (reporter) =>
    readDeclaration(reporter, path),
  );
  const dialect = dialectOf(document.value);
  // Other tools, such as browser extensions, have a manifest.json too.
  const isForOtherTool =
    baseName(path).toLowerCase() === 'manifest.json' &&
    dialect === 'none' &&
    !(broken && mentionsModuleKey(text));
  return {
    document,
    dialect,
    declaration: content ?? null,
    component: dialect === 'none' && !hasErrors(diagnostics) ? readComponent(path, document) : undefined,
    actions: actionsIn(document.value),
    diagnostics: isForOtherTool ? [] : diagnostics,
  };
}

function readComponent(path: string, { value }: JsonDocument): Declaration | undefined {
  if (!/\.cmx$/i.test(path)) return undefined;
  const binary = field(field(value, 'program'), 'binary');
  return {
    binary: typeof binary === 'string' ? binary : null,
    binaryPath: ['program', 'binary'],
    version: null,
    suggestionHeadline: null,
    compositionPattern: null,
    placeholderColor: null,
    filters: [],
    bodyPath: [],
  };
}

function readDeclaration(reporter: Reporter, path: string): Declaration | null {
  const dialect = dialectOf(reporter.document.value);
  if (dialect === 'none') return readOther(reporter, path);
  return dialect === 'facet' ? readFacet(reporter) : readModuleFile(reporter);
}

/** Checks a file that declares no module, because a mistake may be the reason. */
function readOther(reporter: Reporter, path: string): null {
  const { value } = reporter.document;
  if (field(value, 'fuchsia:module') !== undefined) {
    const message = 'This component has a contract but no action, so it is not indexed.';
    reporter.atKey('pre-intent-component', ['fuchsia:module'], message);
  } else if (/\.cmx$/i.test(path)) {
    conform(isObject(value) ? componentSchema.loose() : componentSchema, value, [], reporter);
  } else if (/(?:^|\/)module(?:\.json)?$/i.test(path)) {
    conform(moduleFileSchema, value, [], reporter);
  }
  return null;
}

function readModuleFile(reporter: Reporter): Declaration | null {
  const written = conform(moduleFileSchema, reporter.document.value, [], reporter);
  if (!written) return null;
  checkVersionIsKnown(written, [], reporter);
  const binary = written.binary ?? null;
  return readBody(written, [], reporter, { binary, binaryPath: ['binary'], version: null });
}

function readFacet(reporter: Reporter): Declaration | null {
  const component = conform(componentSchema, reporter.document.value, [], reporter);
  const proper = component?.facets?.[FACET_KEY];
  const mistaken = component?.facets?.[MISTAKEN_FACET_KEY];
  const written = proper ?? mistaken;
  if (!written) return null;

  if (mistaken) {
    const at = ['facets', MISTAKEN_FACET_KEY];
    const consequence = proper
      ? `It is ignored here too, since "${FACET_KEY}" is present.`
      : `It is read as "${FACET_KEY}".`;
    const message = `Fuchsia ignores the facet key "${MISTAKEN_FACET_KEY}". ${consequence}`;
    reporter.atKey('wrong-facet-key', at, message, () => [
      proper ? reporter.remove(at, `Remove "${MISTAKEN_FACET_KEY}"`) : reporter.rename('sure', at, FACET_KEY),
    ]);
  }
  const path = ['facets', proper ? FACET_KEY : MISTAKEN_FACET_KEY];
  const version = written['@version'];
  checkVersionIsKnown(written, path, reporter);
  for (const key of version === 1 ? VERSION_2_FIELDS : []) {
    if (written[key] === undefined) continue;
    const message = `"${key}" needs "@version": 2, and this facet is version 1.`;
    const certainty = written.action === undefined ? 'sure' : 'offered';
    reporter.atKey('field-above-version', [...path, key], message, () => [
      reporter.rewrite(certainty, [...path, '@version'], '2', 'Raise "@version" to 2'),
    ]);
  }
  if (version !== 1 && written.action !== undefined && !written.intent_filters) {
    const message = 'From version 2 on, "action" belongs in "intent_filters". It is read as one filter.';
    reporter.atKey('mixed-dialects', [...path, 'action'], message);
  }
  const binary = component?.program?.binary ?? null;
  return readBody(written, path, reporter, { binary, binaryPath: ['program', 'binary'], version });
}

function checkVersionIsKnown(written: WrittenDeclaration, path: Path, reporter: Reporter): void {
  const version = written['@version'];
  if (version === undefined || version === 1 || version === LATEST_FACET_VERSION) return;
  const message = `There is no "@version" ${version}; it is read as ${LATEST_FACET_VERSION}.`;
  reporter.suggest('unknown-version', [...path, '@version'], message, [LATEST_FACET_VERSION]);
}

function readBody(
  written: WrittenDeclaration,
  path: Path,
  reporter: Reporter,
  known: Pick<Declaration, 'binary' | 'binaryPath' | 'version'>,
): Declaration {
  return {
    ...known,
    suggestionHeadline: written.suggestion_headline ?? null,
    compositionPattern: readPattern(written.composition_pattern, [...path, 'composition_pattern'], reporter),
    placeholderColor: readColor(written.placeholder_color, [...path, 'placeholder_color'], reporter),
    filters: readFilters(written, path, reporter),
    bodyPath: path,
  };
}

function readPattern(
  written: string | undefined,
  path: Path,
  reporter: Reporter,
): Module['compositionPattern'] {
  const known = compositionPattern.options.find((pattern) => pattern === written);
  if (written === undefined || known) return known ?? null;
  const [meant] = nearest(written, compositionPattern.options);
  const message = `${quote(written)} is not a composition pattern, so it is ignored.`;
  if (meant)
    reporter.atValue('unknown-pattern', path, message, () => [reporter.rewrite('sure', path, `"${meant}"`)]);
  else reporter.suggest('unknown-pattern', path, message, compositionPattern.options);
  return null;
}

function readColor(written: string | undefined, path: Path, reporter: Reporter): string | null {
  if (written === undefined || COLOR.test(written)) return written ?? null;
  const meant = `#${written.trim().replace(/^#/, '')}`;
  reporter.atValue(
    'invalid-color',
    path,
    `${quote(written)} is not a hex colour with a leading "#", so it is ignored.`,
    () => [COLOR.test(meant) ? reporter.rewrite('sure', path, JSON.stringify(meant)) : undefined],
  );
  return null;
}
