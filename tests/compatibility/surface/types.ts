// The types of storyscope/sdk and storyscope/playwright. The compiler checks a release's consumer program
// against them, and finds them as any user's does: through package.json.
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../../support/files.js';

const CONSUMER = join(ROOT, 'consumer.ts');
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2022.d.ts'],
  module: ts.ModuleKind.NodeNext,
  types: [],
};

const parsed = new Map<string, ts.SourceFile>();

export const isOurs = ({ fileName }: ts.SourceFile) => !fileName.includes('/node_modules/');

/** `edit` stands between the built declaration files and the compiler. */
export function compile(source: string, edit = (text: string) => text) {
  const host = ts.createCompilerHost(OPTIONS);
  const parse = host.getSourceFile;
  host.getCurrentDirectory = () => ROOT;
  host.getSourceFile = (file, options) => {
    if (join(file) === CONSUMER) return ts.createSourceFile(file, source, options, true);
    if (!parsed.has(file)) parsed.set(file, parse(file, options));
    const built = parsed.get(file);
    const text = built && isOurs(built) ? edit(built.text) : built?.text;
    return text === built?.text ? built : ts.createSourceFile(file, text, options);
  };
  const program = ts.createProgram([CONSUMER], OPTIONS, host);
  return { program, consumer: program.getSourceFile(CONSUMER) };
}

const messageOf = ({ messageText }: ts.Diagnostic) => ts.flattenDiagnosticMessageText(messageText, '\n');

/** Each error, under the heading of its part of the consumer program and with its line. */
export function typeBreaks(source: string, edit?: (text: string) => string) {
  const { program, consumer } = compile(source, edit);
  const lines = source.split('\n');
  return [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics(consumer)].map((error) => {
    if (error.file !== consumer) return `${error.file.fileName}: ${messageOf(error)}`;
    const { line } = consumer.getLineAndCharacterOfPosition(error.start);
    const heading = lines.slice(0, line + 1).findLast((text) => text.startsWith('// '));
    return `${heading.slice(3)}: ${lines[line].trim()}\n${messageOf(error)}`;
  });
}

/** A name that the declarations cannot resolve becomes `any`, under which every consumer compiles. */
export function declarationErrors(source: string, edit?: (text: string) => string) {
  const { program, consumer } = compile(source, edit);
  return program
    .getSourceFiles()
    .filter((file) => isOurs(file) && file !== consumer)
    .flatMap((file) =>
      program.getSemanticDiagnostics(file).map((error) => `${file.fileName}: ${messageOf(error)}`),
    );
}
