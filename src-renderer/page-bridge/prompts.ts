// Knows why a page taps: because of a person's input, or by itself.
import type { TapPrompt } from '@protocol';
import { enter, ownTimeout } from './activity';

/** A tap this soon after a person's input counts as theirs. Browsers allow as long for opening a window. */
const PROMPTED_MS = 5000;
const INPUT_EVENTS = [
  'pointerdown',
  'pointerup',
  'click',
  'dblclick',
  'contextmenu',
  'keydown',
  'keyup',
  'input',
  'change',
  'drop',
  'dragend',
];

let lastInput = -Infinity;
let handlers = 0;
let isUnrepeatable = false;

/** Whether a person caused an event, or a test that stands for one. A page's own scripts make events too. */
export function isPersons(event: Event): boolean {
  if (event.isTrusted) return true;
  const frames = (new Error().stack ?? '').split('\n');
  return !frames.some((frame) => /https?:/.test(frame) && !frame.includes('/storyscope/'));
}

/** With `hasHandler`, the page is about to run its handler of the input. Scrolling and hovering have no answer. */
export function noteInput(hasHandler = true): void {
  lastInput = performance.now();
  enter('person');
  if (!hasHandler) return;
  handlers++;
  ownTimeout(() => handlers--);
}

/** With true, no gesture describes the input, so the taps that follow have to stand for it. */
export function setUnrepeatable(isSo: boolean): void {
  isUnrepeatable = isSo;
  if (isSo) lastInput = performance.now();
}

export const isInputUnrepeatable = (): boolean => isUnrepeatable;

export function promptOfTap(): TapPrompt {
  if (performance.now() - lastInput > PROMPTED_MS) return 'none';
  if (isUnrepeatable) return 'unrepeatable';
  return handlers > 0 ? 'immediate' : 'gesture';
}

export function followInput(): void {
  for (const type of INPUT_EVENTS) addEventListener(type, (event) => isPersons(event) && noteInput(), true);
}
