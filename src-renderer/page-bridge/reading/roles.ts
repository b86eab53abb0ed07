// What an element is to a person: a control of some kind, in some state, with a name.
import { HIDDEN_PASSWORD } from '@common/pages/lines';
import type { SeenLine } from '@protocol';
import {
  getAriaChecked,
  getAriaDisabled,
  getAriaPressed,
  getAriaRole,
  getAriaSelected,
  getElementAccessibleName,
} from 'ivya/utils';

const BOXES = ['checkbox', 'radio', 'switch', 'menuitemcheckbox', 'menuitemradio'];
const ITEMS = ['option', 'treeitem'];
const FIELDS = ['textbox', 'searchbox', 'combobox', 'spinbutton', 'slider'];
const CONTROLS = new Set(['button', 'link', 'tab', 'menuitem', ...BOXES, ...ITEMS, ...FIELDS]);
const NATIVE = new Set(['a', 'button', 'input', 'select', 'textarea', 'option']);
/** The types of input that take no typed text in a headless browser. */
const SET_DIRECTLY = ['date', 'time', 'datetime-local', 'month', 'week', 'color', 'range'];

export const isEditor = (element: Element): element is HTMLElement =>
  element instanceof HTMLElement && element.isContentEditable && !element.parentElement?.isContentEditable;

/** A select whose options show only in the browser's own popup. */
export const isDropdown = (element: unknown): element is HTMLSelectElement =>
  element instanceof HTMLSelectElement && !element.multiple && element.size <= 1;

export const isSetDirectly = (element: unknown): element is HTMLInputElement =>
  element instanceof HTMLInputElement && SET_DIRECTLY.includes(element.type);

export const isPassword = (element: unknown): boolean =>
  element instanceof HTMLInputElement &&
  (element.type === 'password' || /-password$/.test(element.autocomplete));

/** Undefined for an element that is no control. */
export function controlRoleOf(element: Element): string | undefined {
  if (element.hasAttribute('contenteditable') && isEditor(element)) return 'textbox';
  if (element.localName === 'summary') return 'button';
  if (!NATIVE.has(element.localName) && !element.hasAttribute('role')) return undefined;
  const role = getAriaRole(element) ?? (element instanceof HTMLInputElement ? 'textbox' : '');
  return CONTROLS.has(role) ? role : undefined;
}

export const isField = (role: string): boolean => FIELDS.includes(role);

export function takesText(element: Element): boolean {
  const isNative = element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
  return isNative ? isField(controlRoleOf(element) ?? '') : isEditor(element);
}

export const isDisabled = (element: Element): boolean =>
  element.matches(':disabled') || getAriaDisabled(element);

export const hasOwnName = (element: Element): boolean =>
  Boolean(element.getAttribute('aria-label')?.trim()) || element.hasAttribute('aria-labelledby');

/** Behind a dialog, a control is often hidden from screen readers and still seen. */
export const accessibleName = (element: Element): string =>
  getElementAccessibleName(element, false) || getElementAccessibleName(element, true);

export function lineKindOf(element: Element, role: string): SeenLine['kind'] {
  if (isField(role)) return isDisabled(element) ? 'disabled' : 'input';
  if (BOXES.includes(role)) return getAriaChecked(element) ? 'checked' : 'unchecked';
  const isCurrent = (element.getAttribute('aria-current') ?? 'false') !== 'false';
  if (isCurrent || getAriaSelected(element) || getAriaPressed(element)) return 'selected';
  if (isDisabled(element)) return 'disabled';
  if (ITEMS.includes(role)) return 'item';
  return role === 'link' ? 'link' : 'button';
}

/** The text that typing would replace. */
export function textIn(element: Element): string {
  if (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement) return element.value;
  const text = element instanceof HTMLElement ? element.innerText : '';
  return text.replaceAll('\u00a0', ' ').replace(/\n+$/, '');
}

/** What a field shows, if its content does not say. */
export function valueOf(element: Element): string | undefined {
  if (element instanceof HTMLSelectElement) return element.selectedOptions[0]?.label ?? '';
  if (!takesText(element))
    return element.getAttribute('aria-valuetext') ?? element.getAttribute('aria-valuenow') ?? undefined;
  return element.matches('[type=password]') && textIn(element) !== '' ? HIDDEN_PASSWORD : textIn(element);
}
