// Writes values as JavaScript, laid out much as Prettier would.
import { isObject } from '../../protocol/values.js';

const WIDTH = 100;

/** An expression, which is written as it is. */
export class Expression {
  constructor(readonly text: string) {}
}

export const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

/** What stands between the quotes of a string, on one line. */
export function escaped(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(.)/g, (whole, character) => (character === '"' ? '"' : whole))
    .replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

export const singleQuoted = (text: string): string => `'${escaped(text).replaceAll("'", "\\'")}'`;

function keyText(key: string): string {
  // Written plainly, it would set the object's prototype.
  if (key === '__proto__') return "['__proto__']";
  if (isIdentifier(key)) return key;
  return singleQuoted(key);
}

/** On one line if that fits after `taken` characters, and otherwise a line for each member. */
function valueText(value: unknown, indent = '', taken = 0): string {
  if (value instanceof Expression) return value.text;
  if (typeof value === 'string') return singleQuoted(value);
  if (!Array.isArray(value) && !isObject(value)) return String(value);
  const inner = `${indent}  `;
  const members = Object.entries(value).flatMap(([key, item]) => {
    const label = Array.isArray(value) ? '' : `${keyText(key)}: `;
    return item === undefined ? [] : [label + valueText(item, inner, inner.length + label.length)];
  });
  if (members.length === 0) return Array.isArray(value) ? '[]' : '{}';
  const line = Array.isArray(value) ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
  if (taken + line.length < WIDTH && !line.includes('\n')) return line;
  const block = members.map((member) => `${inner}${member},\n`).join('');
  return Array.isArray(value) ? `[\n${block}${indent}]` : `{\n${block}${indent}}`;
}

/** A call in the body of a function. */
export function callText(callee: string, ...given: unknown[]): string {
  return (
    given.reduce<string>((text, argument, place) => {
      const before = place > 0 ? `${text}, ` : text;
      return before + valueText(argument, '  ', before.length - before.lastIndexOf('\n') + 10);
    }, `${callee}(`) + ')'
  );
}

/** The arguments that stand for some options: none if none is given. */
export function options(given: object): object[] {
  return Object.values(given).some((value) => value !== undefined) ? [given] : [];
}
