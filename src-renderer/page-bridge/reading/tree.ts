// The page's tree as it is drawn, through open shadow roots and slots.

export function childrenOf(element: Element): Iterable<Node> {
  if (element.shadowRoot) return element.shadowRoot.childNodes;
  if (element instanceof HTMLSlotElement && element.assignedNodes().length > 0)
    return element.assignedNodes();
  if (element instanceof HTMLDetailsElement && !element.open)
    return [...element.children].filter(({ localName }) => localName === 'summary').slice(0, 1);
  return element.childNodes;
}

export function parentOf(node: Node): Element | null {
  const { parentNode } = node;
  const slot = node instanceof Element || node instanceof Text ? node.assignedSlot : null;
  return slot ?? (parentNode instanceof ShadowRoot ? parentNode.host : node.parentElement);
}

/** The node itself if it is an element, and then each that holds it. */
export function* ancestorsOf(node: Node): Generator<Element> {
  for (let at = node instanceof Element ? node : parentOf(node); at; at = parentOf(at)) yield at;
}

export function holds(ancestor: Node, node: Node): boolean {
  return ancestor === node || [...ancestorsOf(node)].includes(ancestor as Element);
}

export function elementAt(x: number, y: number): Element | null {
  let found = document.elementFromPoint(x, y);
  while (found?.shadowRoot) {
    const inner = found.shadowRoot.elementFromPoint(x, y);
    if (!inner || inner === found) break;
    found = inner;
  }
  return found;
}

export function focusedElement(): Element | null {
  let found = document.activeElement;
  while (found?.shadowRoot?.activeElement) found = found.shadowRoot.activeElement;
  return found;
}

const range = document.createRange();

function measured(node: Element | Text): Element | Range {
  if (node instanceof Element) return node;
  range.selectNodeContents(node);
  return range;
}

export const boxOf = (node: Element | Text): DOMRect => measured(node).getBoundingClientRect();

/** A text or an inline element has one for each line. */
export const boxesOf = (node: Element | Text): DOMRect[] => [...measured(node).getClientRects()];
