// How Storyscope writes the YAML of a scenario.
import {
  Document,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  visit,
  YAMLSeq,
  type Node,
  type Scalar,
  type ToStringOptions,
} from 'yaml';

/** Quotes text that starts with a curly quote, which would otherwise be reported as a mistake. */
function styleScalar(scalar: Scalar): void {
  if (typeof scalar.value === 'string' && /^[“„‘]/.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE';
}

function isLineOfView(ancestors: readonly unknown[]): boolean {
  const pair = ancestors.at(-2);
  return isSeq(ancestors.at(-1)) && isPair(pair) && isScalar(pair.key) && pair.key.value === 'view';
}

/** Short collections of plain values go on one line. With `spread`, the outermost never does. */
export function nodeFor(value: unknown, spread = false): Node {
  const { contents } = new Document(value, { aliasDuplicateObjects: false });
  visit(contents, {
    Scalar: (_role, scalar) => styleScalar(scalar),
    Seq(_role, list) {
      list.flow = list.items.every(isScalar) && JSON.stringify(list.toJSON()).length < 60;
    },
    Map(_role, map, ancestors) {
      map.flow =
        !(spread && map === contents) &&
        !isLineOfView(ancestors) &&
        map.items.every(({ value }) => isScalar(value) && !String(value.value).includes('\n')) &&
        JSON.stringify(map.toJSON()).length < 80;
    },
  });
  return contents as Node;
}

/** The choices of a file's author that new text follows. */
export type Style = Required<Pick<ToStringOptions, 'indent' | 'indentSeq' | 'flowCollectionPadding'>>;

/** A part of a file, with no final line end. `inFlow` says that it stands within brackets, so it takes one line. */
export function writeNode(node: Node, style: Style, inFlow = false): string {
  const document = new Document();
  document.contents = inFlow ? Object.assign(new YAMLSeq(), { items: [node], flow: true }) : node;
  visit(document, {
    Scalar(_role, scalar) {
      const text = String(scalar.value);
      // A block of text that ends in a blank line would take in the blank lines that follow it in the file.
      if (text.includes('\n') && (inFlow || /^\s|\n\s+$/.test(text))) scalar.type = 'QUOTE_DOUBLE';
    },
  });
  const text = document.toString({ ...style, lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity });
  return inFlow ? text.replace(/^\[ ?| ?\]\n$/g, '') : text.slice(0, -1);
}

/** Steps have a blank line between them. */
export function toYaml(scenario: object): string {
  const document = new Document();
  document.contents = nodeFor(scenario, true);
  const steps = document.get('steps');
  for (const [index, step] of isSeq(steps) ? steps.items.entries() : []) {
    if (isNode(step)) step.spaceBefore = index > 0;
    if (isMap(step)) step.flow = false;
  }
  return document.toString({ lineWidth: 0 });
}
