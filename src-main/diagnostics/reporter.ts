import type { Fix } from '../protocol/schemas/modules.js';
import type { Code } from './codes.js';
import { DiagnosticList, offeredFix, replacing, sureFix } from './diagnostic-list.js';
import { JsonDocument } from './json-document.js';
import { insertMember, removeProperty } from './json-edits.js';
import type { Path, SourceDocument } from './source.js';

type Fixes = () => (Fix | undefined)[];
export type Certainty = 'sure' | 'offered';

const FIX = { sure: sureFix, offered: offeredFix };

/** Reports diagnostics by the path of the value that they concern, and builds the usual fixes. */
export class Reporter {
  constructor(
    readonly document: SourceDocument,
    readonly diagnostics = new DiagnosticList(document.text),
  ) {}

  atKey(code: Code, path: Path, message: string, fixes?: Fixes): void {
    this.diagnostics.add(code, () => ({ span: this.document.span(path, 'key'), message, fixes: fixes?.() }));
  }

  atValue(code: Code, path: Path, message: string, fixes?: Fixes): void {
    this.diagnostics.add(code, () => ({
      span: this.document.span(path, 'value'),
      message,
      fixes: fixes?.(),
    }));
  }

  /** Reports a value, and offers each of `meant` in its place. */
  suggest(code: Code, path: Path, message: string, meant: unknown[]): void {
    this.atValue(code, path, message, () =>
      meant.map((one) => this.rewrite('offered', path, JSON.stringify(one))),
    );
  }

  written(path: Path): string {
    const { offset, length } = this.document.span(path, 'value');
    return this.document.text.slice(offset, offset + length);
  }

  rename(certainty: Certainty, path: Path, key: string): Fix {
    const written = this.document instanceof JsonDocument ? JSON.stringify(key) : key;
    return FIX[certainty](`Rename to "${key}"`, replacing(this.document.span(path, 'key'), written));
  }

  rewrite(certainty: Certainty, path: Path, written: string, title = `Change to ${written}`): Fix {
    return FIX[certainty](title, replacing(this.document.span(path, 'value'), written));
  }

  remove(path: Path, title: string): Fix | undefined {
    const node = this.document instanceof JsonDocument ? this.document.node(path) : undefined;
    const member = node?.parent?.type === 'property' ? node.parent : node;
    return member && offeredFix(title, ...removeProperty(this.document.text, member));
  }

  insert(certainty: Certainty, path: Path, member: string, where: 'first' | 'last'): Fix | undefined {
    const node = this.document instanceof JsonDocument ? this.document.node(path) : undefined;
    return node && FIX[certainty](`Add ${member}`, insertMember(this.document.text, node, member, where));
  }
}
