import { relative } from 'node:path';
import type { Command } from 'commander';
import { createTwoFilesPatch } from 'diff';
import { plural } from '../../common/text/words.js';
import { hasErrors } from '../../diagnostics/diagnostic-list.js';
import { needsConversion } from '../../manifest/convert.js';
import { messageOf } from '../../protocol/errors.js';
import { planConversion } from '../../workspace/edit/convert-file.js';
import { EXIT, paint, plain, print, printJson } from '../output/terminal.js';
import { readNamedFiles, type NamedFile } from '../support/named-files.js';
import { jsonOption } from '../support/options.js';

type Outcome = { file: string } & (
  { error: string } | { target: string; before: string; text: string; notes: string[]; written: boolean }
);

function convert({ path, shown, root }: NamedFile, write: boolean): Outcome {
  try {
    const { path: target, before, text, notes, apply } = planConversion(path, root);
    if (write) apply();
    return { file: shown, target: relative('.', target), before, text, notes, written: write };
  } catch (error) {
    return { file: shown, error: messageOf(error) };
  }
}

function printOutcome(outcome: Outcome): void {
  if ('error' in outcome) return print(`${paint('bold', outcome.file)}: ${paint('red', outcome.error)}\n`);
  const { file, target, before, text, notes, written } = outcome;
  if (written) print(`${paint('green', 'Converted')} ${plain(file)} to ${plain(target)}`);
  const diff = written
    ? []
    : createTwoFilesPatch(file, target, before, text).trimEnd().split(/\r?\n/).slice(1);
  for (const line of diff) {
    if (line.startsWith('+')) print(paint('green', line));
    else print(line.startsWith('-') ? paint('red', line) : plain(line));
  }
  for (const note of notes) print(`${paint('yellow', 'Note:')} ${plain(note)}`);
  print();
}

/** In a folder, only manifests that need converting count. A file that was named always gets an answer. */
function isCandidate({ source, named, dialect, diagnostics }: NamedFile): boolean {
  if (source?.kind !== 'manifest') return named;
  return (
    needsConversion(source) ||
    (hasErrors(diagnostics) && !source.declaration) ||
    (named && dialect === 'none')
  );
}

export function addConvertCommand(program: Command): void {
  program
    .command('convert')
    .description(
      'Convert older manifests to version 2 facets. It shows a diff, and changes nothing without --write.',
    )
    .argument('<paths...>', 'files or folders')
    .option('--write', 'write the facets, and remove the files that they replace')
    .addOption(jsonOption())
    .action((paths: string[], { write = false, json }: { write?: boolean; json?: boolean }) => {
      const outcomes = readNamedFiles(paths)
        .filter(isCandidate)
        .map((file) => convert(file, write));
      const converted = outcomes.filter((outcome) => !('error' in outcome)).length;
      if (converted < outcomes.length) process.exitCode = EXIT.failure;
      if (json) return printJson({ files: outcomes });
      outcomes.forEach(printOutcome);
      if (outcomes.length === 0) print('Nothing to convert: there is no manifest of an older dialect.');
      else if (!write && converted > 0)
        print(`Nothing was changed. Add --write to convert ${plural(converted, 'manifest')}.`);
    });
}
