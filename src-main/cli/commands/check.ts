import type { Command } from 'commander';
import { plural } from '../../common/text/words.js';
import { countOf } from '../../diagnostics/diagnostic-list.js';
import { fixAll } from '../../diagnostics/fix-all.js';
import { messageOf } from '../../protocol/errors.js';
import type { Module } from '../../protocol/schemas/modules.js';
import { readForEditing, writeText } from '../../workspace/fs/editable-file.js';
import { readSource } from '../../workspace/scan/parsed-files.js';
import { formatDiagnostics } from '../output/diagnostics.js';
import { colorOfResult, EXIT, paint, plain, print, printJson, warn } from '../output/terminal.js';
import { readNamedFiles, type NamedFile } from '../support/named-files.js';
import { jsonOption } from '../support/options.js';

interface CheckOptions {
  json?: boolean;
  fix?: boolean;
  strict?: boolean;
}

/** The fixed shape of a module in `check --json`. */
function moduleAsJson(module: Module): object {
  const intentFilters = module.intentFilters.map(({ action, parameters }) => ({
    action,
    parameters: parameters.map(({ name, types }) => ({ name, types })),
  }));
  return { ...module, intentFilters };
}

function printAsJson(files: NamedFile[], fixed: Map<string, string[]>): void {
  printJson({
    files: files.map(({ shown, dialect, module, diagnostics }) => ({
      file: shown,
      fixed: fixed.get(shown),
      dialect,
      module: module && moduleAsJson(module),
      diagnostics: diagnostics.map(({ fixes, ...rest }) => ({
        ...rest,
        fixable: fixes.some(({ safe }) => safe),
      })),
    })),
  });
}

function printAsText(files: NamedFile[], errors: number, warnings: number): void {
  for (const { shown, diagnostics, source } of files)
    process.stdout.write(formatDiagnostics(shown, diagnostics, source));
  const modules = files.filter(({ module }) => module).length;
  const found = `${plural(errors, 'error')}, ${plural(warnings, 'warning')}`;
  const color = colorOfResult(errors > 0, warnings > 0);
  print(
    files.length === 0
      ? 'No manifest was found, and no problem in any other file.'
      : `${plural(files.length, 'file')}, ${plural(modules, 'module')}: ${paint(color, found)}`,
  );
}

/** Applies the safe fixes in place, and returns their titles by file. */
function fixFiles(files: NamedFile[]): Map<string, string[]> {
  const fixed = new Map<string, string[]>();
  for (const { path, shown, kind, diagnostics } of files) {
    const decoded =
      kind && diagnostics.some(({ fixes }) => fixes.some(({ safe }) => safe)) ? readForEditing(path) : null;
    if (!kind || !decoded) continue;
    const { text, applied } = fixAll(
      decoded.text,
      (current) => readSource(path, kind, { text: current }).diagnostics,
    );
    try {
      writeText(path, text, decoded.encoding);
      fixed.set(shown, applied);
    } catch (error) {
      warn(messageOf(error));
      process.exitCode = EXIT.failure;
    }
  }
  return fixed;
}

function check(paths: string[], options: CheckOptions): void {
  const fixed = options.fix ? fixFiles(readNamedFiles(paths)) : new Map<string, string[]>();
  for (const [file, titles] of options.json ? [] : fixed) {
    print(`${paint('green', 'Fixed')} ${plain(file)}: ${plain([...new Set(titles)].join('; '))}`);
  }
  // Any other kind of file is listed only if it was named or has a diagnostic.
  const files = readNamedFiles(paths).filter(
    ({ kind, named, diagnostics }) => kind === 'manifest' || named || diagnostics.length > 0,
  );
  const diagnostics = files.flatMap((file) => file.diagnostics);
  const errors = countOf('error', diagnostics);
  const warnings = countOf('warning', diagnostics);
  if (options.json) printAsJson(files, fixed);
  else printAsText(files, errors, warnings);
  if (errors > 0 || (options.strict && warnings > 0)) process.exitCode = EXIT.failure;
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('Check manifests, templates, types, settings and scenarios. Exits 1 on any error.')
    .argument('<paths...>', 'files or folders')
    .option('--fix', 'apply the fixes that guess nothing, keeping encoding, line ends and comments')
    .option('--strict', 'exit 1 on a warning too')
    .addOption(jsonOption())
    .action(check);
}
