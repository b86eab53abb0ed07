// Records typing, the choices in a select, and the keys that do something else than edit a text.
import type { Gesture } from '@protocol';
import { ownTimeout } from '../activity';
import { isPersons, setUnrepeatable } from '../prompts';
import { namingOf } from '../reading/naming';
import { readAsIs } from '../reading/read-page';
import { isDropdown, isEditor, isPassword, isSetDirectly, takesText, textIn } from '../reading/roles';
import { ancestorsOf } from '../reading/tree';
import type { GestureLog, OpenGesture } from './gesture-log';

/** Typing is sent once it has paused for this long. */
const PAUSE_MS = 600;
const LONGEST_TEXT = 100_000;
const NAMED_KEY =
  /^(?:Backspace|Tab|Enter|Escape|Page(?:Up|Down)|End|Home|Arrow\w+|Insert|Delete|ContextMenu|F(?:[1-9]|1[0-2]))$/;

export function heldKeysOf({ ctrlKey, altKey, metaKey, shiftKey }: KeyboardEvent | MouseEvent): string[] {
  return Object.entries({ Control: ctrlKey, Alt: altKey, Meta: metaKey, Shift: shiftKey }).flatMap(
    ([name, isHeld]) => (isHeld ? name : []),
  );
}

function nameOfKey(event: KeyboardEvent): string | undefined {
  const { key, isComposing } = event;
  const isCharacter = [...(key ?? '')].length === 1;
  if (isComposing || !(isCharacter || NAMED_KEY.test(key))) return undefined;
  // The character already says whether Shift was held.
  const held = heldKeysOf(event).filter((name, _, all) => name !== 'Shift' || !isCharacter || all.length > 1);
  return [...held, key === ' ' ? 'Space' : key].join('+');
}

const isNumberField = (element: unknown): element is HTMLInputElement =>
  element instanceof HTMLInputElement && element.type === 'number';

const isTyped = (event: Event): boolean =>
  !event.isTrusted ||
  (event instanceof InputEvent && !['', 'insertReplacementText'].includes(event.inputType));

function targetOf(event: Event): Element | undefined {
  const [target] = event.composedPath();
  return target instanceof Element ? ([...ancestorsOf(target)].find(isEditor) ?? target) : undefined;
}

/** Undefined if no step could find the element, as when it is hidden. */
function gestureIn(element: Element, gesture: Gesture): OpenGesture | undefined {
  const content = readAsIs();
  const found = content.controlAt.get(element);
  if (!found || found.kind === 'text') return undefined;
  return { node: element, gesture: { ...gesture, control: namingOf(found, gesture.action, content) } };
}

export class KeyboardRecorder {
  /** A key in a text field. It is recorded only if it turns out to do something else than edit the text. */
  private doubtedKey: { key: string; element: Element } | undefined;
  private pause: number | undefined;
  /** The field's text before the typing that is open. */
  private textBefore = '';
  /** A number field's value before the latest key or click. */
  private numberBefore = 0;

  constructor(private readonly log: GestureLog) {
    for (const type of ['keydown', 'pointerdown'])
      addEventListener(type, (event) => this.noteNumber(event), true);
    addEventListener('keydown', (event) => isPersons(event) && this.press(event), true);
    addEventListener('beforeinput', (event) => isPersons(event) && this.prepareTyping(targetOf(event)), true);
    addEventListener('input', (event) => isPersons(event) && this.change(event), true);
    addEventListener('focusout', () => this.log.open?.gesture.action === 'type' && this.log.close(), true);
  }

  /** The page taps now. If it does so in its handler of a key, that key has done more than edit. */
  beforeTap(isImmediate: boolean): void {
    const { gesture } = this.log.open ?? {};
    const isOneMore =
      gesture?.action === 'type' &&
      gesture.text?.startsWith(this.textBefore) &&
      [...gesture.text.slice(this.textBefore.length)].length === 1;
    if (gesture && isOneMore && isImmediate && !this.doubtedKey) gesture.keyByKey = true;
    this.addDoubtedKey();
  }

  private press(event: KeyboardEvent): void {
    const key = nameOfKey(event);
    const element = targetOf(event);
    if (key === undefined || !element) return;
    const leaves = /(?:Tab|Escape)$/.test(key);
    if ((isDropdown(element) || isSetDirectly(element)) && !leaves) return this.prepareTyping(element);
    if (!takesText(element)) return this.addKey(key, element);
    const isOneLine = element instanceof HTMLInputElement;
    const steps = isOneLine && element.type !== 'number' && /Arrow(?:Up|Down)$/.test(key);
    if (leaves || steps || (isOneLine && key.endsWith('Enter'))) return this.addKey(key, element);
    this.prepareTyping(element);
    const doubted = { key, element };
    const text = textIn(element);
    this.doubtedKey = doubted;
    ownTimeout(() => {
      if (this.doubtedKey !== doubted) return;
      const hasActed =
        event.defaultPrevented || textIn(element) !== text || (key === 'Backspace' && text === '');
      if (hasActed) this.addDoubtedKey();
      this.doubtedKey = undefined;
    });
  }

  private addDoubtedKey(): void {
    const { key, element } = this.doubtedKey ?? {};
    this.doubtedKey = undefined;
    // One key of a password is a part of a secret.
    if (key === undefined || !element || (isPassword(element) && key.length === 1)) return;
    this.log.close();
    this.log.add(this.keyGesture(key, element));
  }

  private addKey(key: string, element: Element): void {
    this.addDoubtedKey();
    this.log.prepare();
    this.log.add(this.keyGesture(key, element));
  }

  /** It names the control only if the gesture before has not left the focus there. */
  private keyGesture(key: string, element: Element): OpenGesture {
    const gesture: Gesture = { action: 'press', text: key };
    const isKnown = element === this.log.last?.node || element === document.body;
    return (isKnown ? undefined : gestureIn(element, gesture)) ?? { gesture, node: element };
  }

  private prepareTyping(element: Element | undefined): void {
    if (!element || this.log.open?.node === element) return;
    this.log.prepare();
    this.textBefore = textIn(element);
  }

  private change(event: Event): void {
    const element = targetOf(event);
    this.doubtedKey = undefined;
    if (isDropdown(element)) return this.choose(element.selectedOptions[0]);
    if (element?.matches('[type=file]')) return setUnrepeatable(true);
    if (!element || !takesText(element)) return;
    if (isNumberField(element) && !isTyped(event)) return this.step(element, event);
    if (this.log.open?.node !== element || this.log.open.gesture.action !== 'type') {
      this.log.close();
      this.log.open = gestureIn(element, { action: 'type', isPassword: isPassword(element) || undefined });
    }
    const { open } = this.log;
    if (!open) return setUnrepeatable(true);
    open.gesture.text = textIn(element).slice(0, LONGEST_TEXT);
    clearTimeout(this.pause);
    const isPasted = event instanceof InputEvent && (event.data?.length ?? 0) > 1 && !event.isComposing;
    this.pause = ownTimeout(() => this.log.open === open && this.log.close(), isPasted ? 0 : PAUSE_MS);
  }

  private noteNumber(event: Event): void {
    const element = targetOf(event);
    if (isNumberField(element)) this.numberBefore = Number(element.value);
  }

  /** An arrow of a number field commits its value at once, and typing does not. Its key does the same. */
  private step(field: HTMLInputElement, event: Event): void {
    const { open } = this.log;
    if (open?.node === field && open.gesture.action === 'tap') this.log.cancel();
    this.log.close();
    this.log.add(this.keyGesture(Number(field.value) < this.numberBefore ? 'ArrowDown' : 'ArrowUp', field));
    this.noteNumber(event);
  }

  private choose(option: HTMLOptionElement | undefined): void {
    const gesture = option && gestureIn(option, { action: 'tap' });
    this.log.close();
    if (gesture) this.log.add(gesture);
  }
}
