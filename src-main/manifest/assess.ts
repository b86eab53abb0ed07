import { quote } from '../common/text/words.js';
import { hasErrors, inOrder } from '../diagnostics/diagnostic-list.js';
import { Reporter } from '../diagnostics/reporter.js';
import { LineMap } from '../diagnostics/source.js';
import type { Diagnostic, Mention, Module } from '../protocol/schemas/modules.js';
import { typesOfFilter } from './filters.js';
import type { ManifestReading } from './read-manifest.js';
import { applyTemplate, type Template } from './template.js';

/** What the check of one manifest needs to know about the rest of the workspace. */
export interface ManifestContext {
  url: string;
  /** The earlier file with the same URL, if there is one. */
  urlTakenBy: string | undefined;
  template: Template | 'broken' | undefined;
  /** What to run, if the settings say so. */
  binary?: string;
  agent?: Module['agent'];
  /** Why there is nothing to run, or null. */
  cannotRun: string | null;
  similarTypes: ReadonlyMap<string, string>;
}

export interface Assessment {
  /** Null when the file is not indexed. */
  module: Module | null;
  diagnostics: Diagnostic[];
}

export function assess(
  { document, declaration, diagnostics: own }: ManifestReading,
  { url, urlTakenBy, template, cannotRun, similarTypes, agent, ...settings }: ManifestContext,
): Assessment {
  if (!declaration) return { module: null, diagnostics: own };
  const reporter = new Reporter(document);

  if (urlTakenBy !== undefined) {
    const message = `${urlTakenBy} already has the URL ${url}, so this file is not indexed.`;
    reporter.atKey('duplicate-url', [], message);
  }
  if (template === 'broken') {
    const message = "This package's template has errors, so every parameter counts as required.";
    reporter.atKey('template-not-applied', declaration.bodyPath, message);
  }
  if (cannotRun !== null) {
    if (declaration.binary === null) reporter.atKey('cannot-run', declaration.binaryPath, cannotRun);
    else reporter.atValue('cannot-run', declaration.binaryPath, cannotRun);
  }
  const intentFilters = declaration.filters.map((filter) => {
    for (const { type, path } of typesOfFilter(filter)) {
      const meant = similarTypes.get(type);
      if (meant === undefined) continue;
      const message = `${quote(type)} is one typo away from ${quote(meant)}, which this workspace also uses.`;
      reporter.suggest('similar-type', path, message, [meant]);
    }
    return applyTemplate(filter, template === 'broken' ? undefined : template, reporter);
  });

  const diagnostics = inOrder([...own, ...reporter.diagnostics.list()]);
  const binary = settings.binary ?? declaration.binary;
  const { suggestionHeadline, compositionPattern, placeholderColor } = declaration;
  const module = {
    url,
    binary,
    suggestionHeadline,
    compositionPattern,
    placeholderColor,
    intentFilters,
    ...(agent && { agent }),
  };
  return { module: hasErrors(diagnostics) ? null : module, diagnostics };
}

/** Where a manifest names each action and type. */
export function mentionsIn({ document, declaration }: ManifestReading): Mention[] {
  const lines = new LineMap(document.text);
  return (declaration?.filters ?? []).flatMap((filter): Mention[] => [
    { kind: 'action', value: filter.action, ...lines.range(document.span(filter.actionPath, 'value')) },
    ...typesOfFilter(filter).map(({ type, path }): Mention => ({
      kind: 'type',
      value: type,
      ...lines.range(document.span(path, 'value')),
    })),
  ]);
}
