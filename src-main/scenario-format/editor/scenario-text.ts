import { isMap, isScalar, visit, type Document } from 'yaml';
import { withValueAt } from '../../common/json/json-pointer.js';
import { sameJson } from '../../common/json/same-json.js';
import { Secrets } from '../../common/secrets/secrets.js';
import type { Path } from '../../diagnostics/source.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Json, JsonObject } from '../../protocol/values.js';
import type { Incremental } from '../../timing/incremental.js';
import { type Step } from '../definition.js';
import { withSecretVariables } from '../secret-references.js';
import { versionFor } from '../versions.js';
import { parsingYaml } from '../yaml-document.js';
import type { Places } from './former-places.js';
import { columnOf, isBlock, startOfNode, type Collection } from './layout.js';
import { Rewriter } from './rewriter.js';
import type { Style } from './yaml-style.js';

/** A copy as JSON would have it, with no undefined members. */
const plain = (value: unknown): Json => JSON.parse(JSON.stringify(value ?? null)) as Json;

function hasValue(document: Document, value: Json): boolean {
  try {
    return document.errors.length === 0 && sameJson(document.toJS(), value);
  } catch {
    // An alias has lost its anchor.
    return false;
  }
}

function styleOf(text: string, { contents }: Document): Style {
  const steps = isMap(contents) ? contents.get('steps', true) : undefined;
  const indent = isBlock(steps)
    ? columnOf(text, startOfNode(steps)) - columnOf(text, startOfNode(contents ?? undefined))
    : 2;
  const count = (brackets: RegExp): number => text.match(brackets)?.length ?? 0;
  return {
    indent: indent || 2,
    indentSeq: indent > 0,
    flowCollectionPadding: count(/[:-] +[[{] /g) >= count(/[:-] +[[{][^\s\]}]/g),
  };
}

/** Quotes each block of text that keeps its final blank lines, as `|+` does. Its value depends on what follows it. */
function withKeptLinesQuoted(text: string, document: Document): string {
  let quoted = '';
  let at = 0;
  visit(document, (_role, node) => {
    if (!isScalar(node) || !node.range) return;
    const [start, end] = node.range;
    const header = /^[|>]\d?\+\d?(.*)/.exec(text.slice(start, end));
    if (!header) return;
    quoted += `${text.slice(at, start)}${JSON.stringify(node.value)}${header[1]}\n`;
    at = end;
  });
  return quoted + text.slice(at);
}

/** Edits a scenario's text by its values. It keeps comments, and the layout of all that is not changed. */
export class ScenarioText {
  private readonly original: JsonObject;
  /** The value that the text should have. The edited text is checked against it. */
  private intended: JsonObject;
  /** The parts of `intended` that `original` does not share, and that can therefore be changed in place. */
  private readonly copies = new Set<Json>();
  private readonly stepPlaces: Places;

  private constructor(
    private readonly file: string,
    private readonly source: string,
    /** The source, with `\n` for each line end and one at its end. */
    private readonly text: string,
    private readonly document: Document,
    private readonly secrets: Secrets,
  ) {
    this.original = document.toJS() as JsonObject;
    this.intended = { ...this.original, steps: [...(this.original.steps as Json[])] };
    this.stepPlaces = [...this.steps.keys()];
  }

  /** The text after the changes. A secret in a new value is written as its variable. */
  static *editing(
    file: string,
    source: string,
    changes: TextEdit[],
    secrets = Secrets.NONE,
  ): Incremental<string> {
    const text = source.replace(/\r\n?/g, '\n').replace(/(?<!\n)$/, '\n');
    const edited = new ScenarioText(file, source, text, yield* parsingYaml(text), secrets);
    for (const change of changes) {
      change(edited);
      yield;
    }
    return yield* edited.writing();
  }

  /** Sets the value at a path, and touches only the parts that differ. Undefined removes a member. */
  set(path: Path, value: unknown): void {
    const copy = value === undefined ? value : withSecretVariables(plain(value), this.secrets);
    this.intended = withValueAt(this.intended, path.map(String), copy, this.copies) as JsonObject;
  }

  insertSteps(index: number, steps: Step[]): void {
    this.steps.splice(index, 0, ...withSecretVariables(steps.map(plain), this.secrets));
    this.stepPlaces.splice(index, 0, ...steps.map(() => undefined));
  }

  /** Its own comments go with it. */
  removeStep(index: number): void {
    this.steps.splice(index, 1);
    this.stepPlaces.splice(index, 1);
  }

  moveStep(from: number, to: number): void {
    for (const list of [this.steps, this.stepPlaces] as unknown[][])
      list.splice(to, 0, ...list.splice(from, 1));
  }

  private *writing(): Incremental<string> {
    this.set(['version'], versionFor(this.intended, Number(this.intended.version)));
    let text = yield* this.rewriting(this.text, this.document);
    if (text === undefined) {
      const quoted = withKeptLinesQuoted(this.text, this.document);
      text = quoted === this.text ? undefined : yield* this.rewriting(quoted, yield* parsingYaml(quoted));
    }
    if (text === undefined) {
      const cause = /(?<=\s)\*\S/.test(this.text)
        ? 'that part has a YAML anchor, so other parts depend on it'
        : 'the layout of its YAML cannot be kept there';
      throw invalidCommand(`${this.file} was not changed: ${cause}. Change it in the editor.`);
    }
    return text.replaceAll('\n', /\r\n?/.exec(this.source)?.[0] ?? '\n');
  }

  private get steps(): Json[] {
    return this.intended.steps as Json[];
  }

  /** Undefined if the new text does not have the intended value. */
  private *rewriting(text: string, document: Document): Incremental<string | undefined> {
    const rewriter = new Rewriter(text, styleOf(text, document), this.stepPlaces);
    const whole = rewriter.rewrite(document.contents as Collection, this.original, this.intended);
    const after = /[\r\n]$/.test(this.source) ? whole : whole.replace(/\n$/, '');
    yield;
    return hasValue(yield* parsingYaml(after), this.intended) ? after : undefined;
  }
}

type TextEdit = (text: ScenarioText) => void;

/** For each file, what to do to it. */
export type TextEdits = Map<string, TextEdit[]>;
