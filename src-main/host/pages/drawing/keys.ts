// Turns a key's name, such as `Control+Enter`, into what the browser's input events need.
import { didYouMean } from '../../../common/text/nearest.js';
import { quote } from '../../../common/text/words.js';
import { invalidCommand } from '../../../protocol/errors.js';
import { own } from '../../../protocol/values.js';

const MODIFIERS: Record<string, number> = { Alt: 1, Control: 2, Meta: 4, Shift: 8 };

const KEY_CODES: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Escape: 27,
  Space: 32,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  ContextMenu: 93,
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, 112 + index])),
};

/** On a US keyboard: a key's code, its number, and the characters that it types without and with Shift. */
const PUNCTUATION: [code: string, keyCode: number, characters: string][] = [
  ['Semicolon', 186, ';:'],
  ['Equal', 187, '=+'],
  ['Comma', 188, ',<'],
  ['Minus', 189, '-_'],
  ['Period', 190, '.>'],
  ['Slash', 191, '/?'],
  ['Backquote', 192, '`~'],
  ['BracketLeft', 219, '[{'],
  ['Backslash', 220, '\\|'],
  ['BracketRight', 221, ']}'],
  ['Quote', 222, '\'"'],
];

export interface Keystroke {
  key: string;
  code: string;
  windowsVirtualKeyCode: number;
  modifiers: number;
  /** What it types, if anything. */
  text?: string;
}

/** Of names such as `Control+Shift`. */
export function modifiersOf(names: string | undefined): number {
  return (names ? names.split('+') : []).reduce((bits, name) => {
    const bit = own(MODIFIERS, name);
    if (bit !== undefined) return bits | bit;
    throw invalidCommand(`${quote(name)} is no key to hold. Use Alt, Control, Meta or Shift.`);
  }, 0);
}

export function keystrokeOfCharacter(character: string): Keystroke {
  const upper = character.toUpperCase();
  const stroke = { key: character, modifiers: 0, text: character };
  if (character === ' ') return { ...stroke, code: 'Space', windowsVirtualKeyCode: 32 };
  if (/^[A-Z\d]$/.test(upper))
    return {
      ...stroke,
      code: (/\d/.test(upper) ? 'Digit' : 'Key') + upper,
      windowsVirtualKeyCode: upper.charCodeAt(0),
    };
  const [code = '', keyCode = 0] =
    PUNCTUATION.find(([, , characters]) => characters.includes(character)) ?? [];
  return { ...stroke, code, windowsVirtualKeyCode: keyCode };
}

export function keystrokeOf(written: string): Keystroke {
  const [, held, name = ''] = /^(?:(.+)\+)?(.+)$/su.exec(written) ?? [];
  const modifiers = modifiersOf(held);
  const keyCode = own(KEY_CODES, name);
  let stroke: Keystroke;
  if (name === 'Space' || [...name].length === 1)
    stroke = keystrokeOfCharacter(name === 'Space' ? ' ' : name);
  else if (keyCode === undefined)
    throw invalidCommand(
      `${quote(name)} is no key.${didYouMean(name, Object.keys(KEY_CODES)) || ' Give one character, or a name such as Enter.'}`,
    );
  else
    stroke = {
      key: name,
      code: name,
      windowsVirtualKeyCode: keyCode,
      modifiers,
      text: name === 'Enter' ? '\r' : undefined,
    };
  const isShortcut = (modifiers & ~modifiersOf('Shift')) !== 0;
  return { ...stroke, modifiers, text: isShortcut ? undefined : stroke.text };
}
