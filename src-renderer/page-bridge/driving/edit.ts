// The parts of an action that no input event can do.
import { withoutSpaces } from '@common/pages/lines';
import { rest, stir } from '../activity';
import { textIn } from '../reading/roles';

/** A list that loads more as it is scrolled gets this many chances to grow. */
const MOST_SCROLLS = 30;

function announceChange(element: Element): void {
  for (const type of ['input', 'change'])
    element.dispatchEvent(new Event(type, { bubbles: true, composed: type === 'input' }));
}

export function optionOf(select: HTMLSelectElement, text: string): HTMLOptionElement | undefined {
  return [...select.options].find(({ label }) => withoutSpaces(label) === withoutSpaces(text));
}

export function choose(option: HTMLOptionElement | undefined): void {
  const select = option?.closest('select');
  select?.focus();
  if (!option || !select || option.selected) return;
  option.selected = true;
  announceChange(select);
}

export function setValue(input: HTMLInputElement, value: string): void {
  input.focus();
  if (input.value === value) return;
  // React replaces the element's own setter, and would take the change for its own.
  Reflect.set(HTMLInputElement.prototype, 'value', value, input);
  announceChange(input);
}

function isCaretAtEnd(editor: HTMLElement): boolean {
  const { isCollapsed, focusNode, focusOffset = 0 } = getSelection() ?? {};
  if (!editor.isContentEditable || !isCollapsed || !focusNode || !editor.contains(focusNode)) return false;
  const rest = new Range();
  rest.selectNodeContents(editor);
  rest.setStart(focusNode, focusOffset);
  return rest.toString() === '';
}

/** Selects what has to go. Returns what is left to type, or null if the field has the text already. */
export function selectForTyping(element: HTMLElement, text: string): string | null {
  const present = textIn(element);
  if (present === text) return null;
  const keepsStart = present !== '' && text.startsWith(present);
  // Moving the caret would end a style that was turned on for the next text.
  if (keepsStart && isCaretAtEnd(element)) return text.slice(present.length);
  if (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement) element.select();
  else getSelection()?.selectAllChildren(element);
  if (keepsStart) getSelection()?.modify('move', 'forward', 'documentboundary');
  return keepsStart ? text.slice(present.length) : text;
}

export async function scrollTo(element: Element, { x, y }: { x: number; y: number }): Promise<void> {
  for (let count = 0; count < MOST_SCROLLS; count++) {
    const { scrollTop, scrollLeft } = element;
    element.scrollTo({ left: x, top: y, behavior: 'instant' });
    const isStuck = element.scrollTop === scrollTop && element.scrollLeft === scrollLeft;
    if (isStuck || (Math.abs(element.scrollTop - y) < 1 && Math.abs(element.scrollLeft - x) < 1)) return;
    stir();
    await rest();
  }
}
