import { readFileSync } from 'node:fs';
import { describeDuplicateKey, whyInexact } from '../../common/json/json-text.js';
import { messageOf } from '../../protocol/errors.js';
import { UsageError, warn } from '../output/terminal.js';

const FROM_INPUT = '-';

function parse(option: string, text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const hint = /^\{[^"]+\}$/.test(text)
      ? ` Your shell may have removed its quotes: pipe the JSON in, and write ${option}=-.`
      : '';
    throw new UsageError(`${option} is not JSON: ${messageOf(error)}${hint && `.${hint}`}`);
  }
  const inexact = whyInexact(text);
  if (inexact) throw new UsageError(`${option}: ${inexact}`);
  const duplicate = describeDuplicateKey(text);
  if (duplicate) warn(`warning: ${option}: ${duplicate}`);
  return value;
}

/** The options' values, in order. A `-` stands for standard input; if several do, each takes a line of it. */
export function parseJsonOptions(texts: Record<string, string | undefined>): unknown[] {
  const piped = Object.keys(texts).filter((option) => texts[option] === FROM_INPUT);
  const input = piped.length > 0 ? readFileSync(0, 'utf8').trim() : '';
  const parts = piped.length > 1 ? input.split('\n') : [input];
  if (piped.length > 1 && parts.length !== piped.length)
    throw new UsageError(`Standard input must have one line for each of ${piped.join(' and ')}.`);
  return Object.entries(texts).map(([option, text]) =>
    text === undefined ? undefined : parse(option, parts[piped.indexOf(option)] ?? text),
  );
}
