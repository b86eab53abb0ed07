// A step's expectations as a person would say them.
import { toList } from '../common/collections.js';
import { listOf, plural, truncate } from '../common/text/words.js';
import type { Path } from '../diagnostics/source.js';
import type { StepReport } from '../protocol/schemas/scenarios.js';
import { isObject } from '../protocol/values.js';
import type { Expectation, Step } from './definition.js';
import { expectationsOf } from './steps.js';
import { ANY, REFERENCE, wildcardOf } from './variables.js';

const LONGEST = 240;

export type Sentence = StepReport['claims'][number] & {
  /** The expectation that it is a part of, and the keys within that. */
  position: number;
  keys: Path[];
};

/** A wildcard reads as an ellipsis, and a variable that only a run can fill by its name. */
export function inWords(text: string): string {
  return text.replace(REFERENCE, (written, name: string | undefined) => {
    const wildcard = wildcardOf(name ?? '');
    if (name === undefined) return written;
    return wildcard ? `…${wildcard.saves === undefined ? '' : ` (saved as ${wildcard.saves})`}` : `‹${name}›`;
  });
}

function valueInWords(value: unknown, nested = false): string {
  if (value === ANY) return 'anything';
  if (typeof value === 'string')
    return /^\$\{[^{}]*\}$/.test(value) ? inWords(value).replace('…', 'anything') : `“${inWords(value)}”`;
  if (value === null) return 'nothing';
  if (!Array.isArray(value) && !isObject(value)) return JSON.stringify(value);
  const parts = Array.isArray(value)
    ? value.map((item) => valueInWords(item, true))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [`${key} ${valueInWords(item, true)}`],
      );
  if (parts.length === 0) return Array.isArray(value) ? 'an empty list' : 'any object';
  return nested ? `(${parts.join(', ')})` : listOf(parts, 'and');
}

function intentsInWords(intents: NonNullable<Expectation['intents']>): string {
  if (intents.length === 0) return 'no intent';
  return intents
    .map(({ action, handler, parameters = {} }) => {
      const values = Object.entries(parameters).map(([name, { value }]) =>
        value === undefined ? name : `${name} ${valueInWords(value, true)}`,
      );
      return `${inWords(action ?? handler ?? 'an intent')}${values.length > 0 ? ` with ${listOf(values, 'and')}` : ''}`;
    })
    .join(', then ');
}

type Part = [keys: Path[], words: string];

function* deniableParts(expectation: Expectation, denied: boolean): Generator<Part> {
  const { intents, result, links = {}, ownLinks = {}, pages = {} } = expectation;
  const does = (verb: string, present = `${verb}s`): string => (denied ? `must not ${verb}` : present);
  if (intents) yield [[['intents']], `${does('get')} ${intentsInWords(intents)}`];
  if (result !== undefined) yield [[['result']], `${does('answer')} ${valueInWords(result)}`];
  for (const [key, named] of [
    ['links', links],
    ['ownLinks', ownLinks],
  ] as const)
    for (const [name, value] of Object.entries(named))
      yield [
        [[key, name]],
        `${does('have', 'has')} ${valueInWords(value)} in its ${key === 'links' ? '' : 'own '}link ${name}`,
      ];
  for (const [id, data] of Object.entries(pages))
    yield [[['pages', id]], `${does('give')} its page ${id} ${valueInWords(data)}`];
  const openings = {
    text: does('show'),
    line: `${does('show')} the line`,
    pattern: `${does('show')} a line that matches`,
    log: does('print'),
  };
  for (const key of ['text', 'line', 'pattern', 'log'] as const)
    for (const [index, text] of toList(expectation[key] ?? []).entries())
      yield [
        [Array.isArray(expectation[key]) ? [key, index] : [key]],
        `${openings[key]} ${key === 'pattern' ? `/${text}/` : `“${inWords(String(text))}”`}`,
      ];
}

function* partsOf(expectation: Expectation): Generator<Part> {
  const { outcome, module, process, state, fails } = expectation;
  const being = [
    outcome
      ? `is ${outcome}${module ? ` ${outcome === 'replaced' ? 'by' : 'as'} ${module}` : ''}`
      : module && `is ${module}`,
    process && `${outcome || module ? 'in' : 'runs in'} ${process === 'same' ? 'the same' : 'a new'} process`,
  ].filter(Boolean);
  if (being.length > 0) yield [[['outcome'], ['module'], ['process']], being.join(', ')];
  if (fails) yield [[['fails']], `fails with ${fails}`];
  if (state) yield [[['state']], state === 'failed' ? 'has crashed' : `is ${state}`];
  yield* deniableParts(expectation, false);
  for (const [keys, words] of deniableParts(expectation.not ?? {}, true))
    yield [keys.map((key) => ['not', ...key]), words];
}

/** `subject` is the instance that the latest action was about. */
export function sentencesOf(step: Step, subject: string | undefined): Sentence[] {
  return expectationsOf(step).flatMap((expectation, position) => {
    const who = inWords(String(expectation.instance ?? subject ?? 'The step'));
    const sentences = [...partsOf(expectation)].map(([keys, words]): Sentence => ({
      position,
      keys,
      words: truncate(`${who} ${words}`, LONGEST),
    }));
    if (expectation.answered)
      sentences.push({ position, keys: [['answered']], words: 'Every intent and tap is answered' });
    if (expectation.sound)
      sentences.push({ position, keys: [['sound']], words: 'No crash, throw or broken contract' });
    const lines = expectation.view
      ?.flatMap(Object.entries)
      .map(([kind, text]) => ({ kind, text: inWords(String(text)) }));
    if (lines) {
      const words = lines.length === 0 ? 'shows nothing' : `shows exactly ${plural(lines.length, 'line')}`;
      sentences.push({ position, keys: [['view']], words: `${who} ${words}`, lines });
    }
    return sentences;
  });
}
