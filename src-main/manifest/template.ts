import { didYouMean, lookalikeOf, nearest } from '../common/text/nearest.js';
import { quote } from '../common/text/words.js';
import { conform } from '../diagnostics/conform.js';
import { DiagnosticList } from '../diagnostics/diagnostic-list.js';
import { JsonDocument } from '../diagnostics/json-document.js';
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

export interface TemplateReading {
  /** Null when the file has errors. */
  template: Template | null;
  diagnostics: Diagnostic[];
}

export function readTemplate(text: string, fault?: Diagnostic): TemplateReading {
  if (fault) return { template: null, diagnostics: [fault] };
  const findings = new DiagnosticList(text);
  const document = new JsonDocument(text, findings);
  const reporter = new Reporter(document, findings);
  const template: Template = new Map();
  const twice = (path: Path, name: string): void =>
    reporter.atValue('duplicate-template-entry', [...path, 'name'], `${quote(name)} is listed twice.`, () => [
      reporter.remove(path, 'Remove this entry'),
    ]);

  const entries = document.broken ? [] : (conform(templateSchema, document.value, [], reporter) ?? []);
  entries.forEach((entry, index) => {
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
  return { template: findings.errors > 0 ? null : template, diagnostics: findings.list() };
}

/** A result's type that has no schema is not checked, so a slip in its name would pass without a word. */
export function checkResultTypes(text: string, template: Template, withSchemas: string[]): Diagnostic[] {
  const slips = [...template.values()].flatMap(({ result }, index) => {
    if (result === undefined) return [];
    const meant = lookalikeOf(result, withSchemas);
    return meant === undefined ? [] : [{ path: [index, 'result'], result, meant }];
  });
  if (slips.length === 0) return [];
  const findings = new DiagnosticList(text);
  const reporter = new Reporter(new JsonDocument(text, new DiagnosticList(text)), findings);
  for (const { path, result, meant } of slips)
    reporter.atValue(
      'similar-type',
      path,
      `${quote(result)} is one typo away from ${quote(meant)}, which has a schema.`,
      () => [reporter.rewrite('offered', path, JSON.stringify(meant))],
    );
  return findings.list();
}

/** Checks a filter against its package's template, and takes directions and optionality from it. */
export function applyTemplate(
  filter: WrittenFilter,
  template: Template | undefined,
  reporter: Reporter,
): IntentFilter {
  const entry = template?.get(filter.action);
  if (template && !entry) {
    reportUnlisted(
      'action-not-in-template',
      filter.action,
      filter.actionPath,
      [...template.keys()],
      "the package's template",
      reporter,
    );
  }
  const parameters = filter.parameters.map(({ name, path, types }) => {
    const noun = entry?.nouns.get(name);
    if (entry && !noun) {
      const where = `the template's entry for ${quote(filter.action)}`;
      reportUnlisted(
        'parameter-not-in-template',
        name,
        [...path, 'name'],
        [...entry.nouns.keys()],
        where,
        reporter,
      );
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
    reporter.atKey(code, filter.parametersPath, message, () => [
      reporter.insert(
        'offered',
        filter.parametersPath,
        `{ "name": ${JSON.stringify(name)}, "type": "" }`,
        'last',
      ),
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
  reporter.atValue(code, path, `${quote(name)} is not in ${where}.${didYouMean(name, listed)}`, () =>
    nearest(name, listed, 3).map((meant) => reporter.rewrite('offered', path, JSON.stringify(meant))),
  );
}
