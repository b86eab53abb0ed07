import { didYouMean, lookalikeOf, nearest } from '../common/text/nearest.js';
import { quote } from '../common/text/words.js';
import { conform } from '../diagnostics/conform.js';
import { readJson, type JsonReading } from '../diagnostics/read-json.js';
import { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import type { Diagnostic, Direction, IntentFilter } from '../protocol/schemas/modules.js';
import { templateSchema } from './definitions.js';
import type { WrittenFilter } from './filters.js';

interface TemplateAction {
  doc: string | null;
  result: string | undefined;
  nouns: Map<string, { direction: Direction; required: boolean }>;
}

export type Template = Map<string, TemplateAction>;

export interface TemplateReading extends JsonReading {
  /** Null when the file has errors. */
  template: Template | null;
}

export function readTemplate(text: string, fault?: Diagnostic): TemplateReading {
  const { content = null, ...reading } = readJson(text, fault, readEntries);
  return { ...reading, template: reading.broken ? null : content };
}

function readEntries(reporter: Reporter): Template {
  const template: Template = new Map();
  const twice = (path: Path, name: string): void =>
    reporter.atValue('duplicate-template-entry', [...path, 'name'], `${quote(name)} is listed twice.`, () => [
      reporter.remove(path, 'Remove this entry'),
    ]);

  conform(templateSchema, reporter.document.value, [], reporter)?.forEach((entry, index) => {
    if (template.has(entry.name)) twice([index], entry.name);
    const nouns: TemplateAction['nouns'] = new Map();
    for (const key of ['nouns', 'parameters'] as const) {
      entry[key]?.forEach(({ name, direction = 'input', required = false }, position) => {
        if (nouns.has(name)) twice([index, key, position], name);
        nouns.set(name, { direction, required });
      });
    }
    template.set(entry.name, { doc: entry.doc ?? null, result: entry.result, nouns });
  });
  return template;
}

/** A result whose type has no schema is not checked, so a typo in the type's name would go unnoticed. */
export function checkResultTypes(
  { document, template }: TemplateReading,
  withSchemas: string[],
): Diagnostic[] {
  const reporter = new Reporter(document);
  for (const [index, { result }] of [...(template?.values() ?? [])].entries()) {
    if (result === undefined) continue;
    const meant = lookalikeOf(result, withSchemas);
    if (meant === undefined) continue;

    const message = `${quote(result)} is one typo away from ${quote(meant)}, which has a schema.`;
    reporter.suggest('similar-type', [index, 'result'], message, [meant]);
  }
  return reporter.diagnostics.list();
}

/** Checks a filter against its package's template, and takes directions and optionality from it. */
export function applyTemplate(
  filter: WrittenFilter,
  template: Template | undefined,
  reporter: Reporter,
): IntentFilter {
  const entry = template?.get(filter.action);
  if (template && !entry) {
    const { action, actionPath } = filter;
    const where = "the package's template";
    reportUnlisted('action-not-in-template', action, actionPath, [...template.keys()], where, reporter);
  }
  const parameters = filter.parameters.map(({ name, path, types }) => {
    const noun = entry?.nouns.get(name);
    if (entry && !noun) {
      const where = `the template's entry for ${quote(filter.action)}`;
      const listed = [...entry.nouns.keys()];
      reportUnlisted('parameter-not-in-template', name, [...path, 'name'], listed, where, reporter);
    }
    return {
      name,
      types: [...new Set(types.map(({ type }) => type))],
      required: noun ? noun.required && noun.direction !== 'output' : true,
      direction: noun?.direction ?? null,
    };
  });
  for (const [name, { required }] of entry?.nouns ?? []) {
    if (filter.parameters.some((declared) => declared.name === name)) continue;
    const code = required ? 'required-parameter-undeclared' : 'optional-parameter-undeclared';
    const message = `The template gives ${quote(filter.action)} the ${required ? 'required' : 'optional'} parameter ${quote(name)}, which is not declared here.`;
    const member = `{ "name": ${JSON.stringify(name)}, "type": "" }`;
    reporter.atKey(code, filter.parametersPath, message, () => [
      reporter.insert('offered', filter.parametersPath, member, 'last'),
    ]);
  }
  return {
    action: filter.action,
    doc: entry?.doc ?? null,
    parameters,
    ...(entry?.result !== undefined && { result: entry.result }),
  };
}

function reportUnlisted(
  code: 'action-not-in-template' | 'parameter-not-in-template',
  name: string,
  path: Path,
  listed: string[],
  where: string,
  reporter: Reporter,
): void {
  const message = `${quote(name)} is not in ${where}.${didYouMean(name, listed)}`;
  reporter.suggest(code, path, message, nearest(name, listed, 3));
}
