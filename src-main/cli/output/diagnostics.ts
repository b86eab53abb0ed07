import { hasErrors } from '../../diagnostics/diagnostic-list.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Diagnostic } from '../../protocol/schemas/modules.js';
import type { Catalog } from '../../workspace/catalog/catalog.js';
import type { Source } from '../../workspace/scan/parsed-files.js';
import { paint, plain, warn } from './terminal.js';

const FRAME_WIDTH = 100;
const SEVERITY_COLORS = { error: 'red', warning: 'yellow', info: 'blue' } as const;

/** `file:line:column`, the message, the line with its fault underlined, and the remedy. */
function formatDiagnostic(file: string, diagnostic: Diagnostic, lines: readonly string[]): string {
  const { severity, code, message, line, column, remedy, fixes } = diagnostic;
  const color = SEVERITY_COLORS[severity];
  const fixable = fixes.some(({ safe }) => safe) ? paint('dim', ' ("storyscope check --fix" does this)') : '';
  return [
    `${paint('bold', `${file}:${line}:${column}`)}: ${paint(color, severity)} ${paint('dim', code)}: ${plain(message)}`,
    ...codeFrame(diagnostic, lines[line - 1] ?? '', (mark) => paint(color, mark)),
    `  Remedy: ${remedy}${fixable}`,
  ].join('\n');
}

/** A file's diagnostics, each with a blank line after it. */
export function formatDiagnostics(
  file: string,
  diagnostics: Diagnostic[],
  source: Source | undefined,
): string {
  const lines = diagnostics.length > 0 ? (source?.decoded.text.split(/\r\n?|\n/) ?? []) : [];
  return diagnostics.map((diagnostic) => `${formatDiagnostic(file, diagnostic, lines)}\n\n`).join('');
}

function codeFrame(
  { line, column, endLine, endColumn }: Diagnostic,
  source: string,
  highlight: (mark: string) => string,
): string[] {
  if (!source.trim()) return [];
  const start = column > FRAME_WIDTH ? column - FRAME_WIDTH / 2 : 0;
  const shown = (from: number, to: number): string => plain(source.slice(from, to)).replaceAll('\t', '  ');
  const end = Math.min(endLine === line ? endColumn - 1 : source.length, start + FRAME_WIDTH + 20);
  const mark = '^'.repeat(Math.max(1, widthOf(shown(column - 1, end))));
  return [
    `  ${paint('dim', `${line} |`)} ${shown(start, start + FRAME_WIDTH + 20)}`,
    `  ${paint('dim', `${' '.repeat(String(line).length)} |`)} ${' '.repeat(widthOf(shown(start, column - 1)))}${highlight(mark)}`,
  ];
}

/** Terminal cells: none for a combining mark, two for an ideograph or emoji. */
function widthOf(text: string): number {
  return (
    [...text.replace(/\p{M}/gu, '')].length +
    (text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu)?.length ??
      0)
  );
}

/** Says on standard error what is wrong with the settings, and returns whether they are unusable. */
export function reportSettingsErrors(catalog: Catalog): boolean {
  const { path = '', diagnostics = [] } = catalog.files.find(({ kind }) => kind === 'settings') ?? {};
  for (const { severity, line, column, message } of diagnostics)
    warn(`${path}:${line}:${column}: ${severity}: ${message}`);
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** For commands that broken settings would lead to a wrong answer. */
export function requireUsableSettings(catalog: Catalog): void {
  if (reportSettingsErrors(catalog)) throw invalidCommand('storyscope.json has errors.');
}

/** While a schema has errors, values go unchecked, and a test could pass on a wrong one. */
export function requireUsableTypes(catalog: Catalog): void {
  const broken = catalog.files.filter(
    ({ kind, diagnostics }) => (kind === 'types' || kind === 'schema') && hasErrors(diagnostics),
  );
  for (const { path, diagnostics } of broken)
    process.stderr.write(formatDiagnostics(catalog.relative(path), diagnostics, catalog.sourceOf(path)));
  if (broken.length > 0 && catalog.settings.schemaMismatch !== 'warning')
    throw invalidCommand("The workspace's entity types have errors, so values could not be checked.");
}
