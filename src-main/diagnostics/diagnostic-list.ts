import type { Diagnostic, Fix, TextEdit } from '../protocol/schemas/modules.js';
import { CODES, type Code } from './codes.js';
import { LineMap, START, type TextSpan } from './source.js';

/** Nobody reads more diagnostics than this, and the limit bounds the work for a very broken file. */
const MAX_DIAGNOSTICS = 200;

/** Collects one file's diagnostics. */
export class DiagnosticList {
  errors = 0;
  private readonly found: Diagnostic[] = [];
  private lines: LineMap | undefined;
  private dropped = false;

  constructor(
    private readonly text: string,
    /** Codes that are errors in this kind of file, whatever they are elsewhere. */
    private readonly fatal: readonly Code[] = [],
  ) {}

  has(code: Code): boolean {
    return this.found.some((diagnostic) => diagnostic.code === code);
  }

  /** `describe` is not called past the limit, since finding a place and a fix can be slow. */
  add(code: Code, describe: () => { span: TextSpan; message: string; fixes?: (Fix | undefined)[] }): void {
    const severity = this.fatal.includes(code) ? 'error' : CODES[code].severity;
    const firstError = severity === 'error' && this.errors === 0;
    if (severity === 'error') this.errors++;
    if (this.found.length >= MAX_DIAGNOSTICS && !firstError) {
      this.dropped = true;
      return;
    }
    const { span, message, fixes = [] } = describe();
    this.lines ??= new LineMap(this.text);
    this.found.push({
      severity,
      code,
      message,
      ...this.lines.range(span),
      remedy: CODES[code].remedy,
      fixes: fixes.filter((fix) => fix !== undefined),
    });
  }

  list(): Diagnostic[] {
    const more = this.dropped
      ? [diagnosticAtStart('more-problems', `Only the first ${MAX_DIAGNOSTICS} problems are listed.`)]
      : [];
    return inOrder([...this.found, ...more]);
  }
}

export function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.sort((a, b) => a.line - b.line || a.column - b.column);
}

export function countOf(severity: Diagnostic['severity'], diagnostics: readonly Diagnostic[]): number {
  return diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** A diagnostic about a file as a whole. */
export function diagnosticAtStart(code: Code, message: string): Diagnostic {
  const { severity, remedy } = CODES[code];
  return { severity, code, message, ...new LineMap('').range(START), remedy, fixes: [] };
}

export function replacing({ offset, length }: TextSpan, text: string): TextEdit {
  return { offset, length, text };
}

export function inserting(offset: number, text: string): TextEdit {
  return { offset, length: 0, text };
}

/** A fix that `check --fix` applies. */
export function sureFix(title: string, ...edits: TextEdit[]): Fix {
  return { title, edits, safe: true };
}

/** A fix that guesses or drops something, so only a person may choose it. */
export function offeredFix(title: string, ...edits: TextEdit[]): Fix {
  return { title, edits, safe: false };
}
