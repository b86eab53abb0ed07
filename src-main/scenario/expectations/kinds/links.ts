import { failureOf } from '../../../protocol/errors.js';
import { own, type Json } from '../../../protocol/values.js';
import { valueInWords } from '../../../scenario-format/sentences.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation, Observation, Reading, Situation } from '../kind.js';
import { compared } from '../observations.js';
import { reviseValue } from '../revising/revise-value.js';
import { does, readValue } from './shared.js';

type KindOfLinks = KindOfExpectation<'links', Record<string, unknown>> &
  KindOfExpectation<'ownLinks', Record<string, unknown>>;

async function observeLink(
  { observer, lane }: Situation,
  key: 'links' | 'ownLinks',
  name: string,
  wanted: unknown,
): Promise<Reading> {
  const what = `${key}.${name}`;
  try {
    const value = await observer.linkValue(lane, name, key === 'ownLinks');
    // An empty link reads as null, but holds nothing for a wildcard to match.
    return { ...compared(what, wanted, wanted === null ? (value ?? null) : value), actual: value ?? null };
  } catch (error) {
    const { status, message } = failureOf(error);
    // A removed instance has no links. Any other error means that the name is wrong.
    const doubt = status === 'INVALID_MOD' ? undefined : 'unreadable';
    return { ...compared(what, wanted, undefined), doubt, reason: message };
  }
}

/** Parameter links and a module's own differ only in where they are read, and in that an intent rewrites the former. */
function linksUnder(key: 'links' | 'ownLinks'): KindOfLinks {
  const isOwn = key === 'ownLinks';
  return {
    read: readValue,
    async observe(expected, situation) {
      const observations: Observation[] = [];
      for (const [name, wanted] of Object.entries(expected)) {
        const writes = situation.events.filter(
          (event) => event.kind === 'link' && event.name === name && event.own === isOwn,
        );
        observations.push({
          ...(await observeLink(situation, key, name, wanted)),
          part: name,
          at: writes.at(-1)?.seq,
        });
      }
      return observations;
    },
    describe: (links, isDenied) =>
      Object.entries(links).map(([name, value]) => ({
        keys: [[key, name]],
        words: `${does('have', isDenied, 'has')} ${valueInWords(value)} in its ${isOwn ? 'own ' : ''}link ${name}`,
      })),
    revise: (links, { part, actual, revising }) => ({
      [key]: { ...links, [part]: reviseValue(own(links, part), actual, revising) },
    }),
    record({ events, isRemoved, valueOf }) {
      const values = new Map<string, Json>();
      for (const event of events) {
        if (event.kind === 'intent' && !isOwn) values.clear();
        if (event.kind === 'link' && event.own === isOwn && !event.found)
          values.set(event.name, escapeReferences(valueOf(event.content) ?? null));
      }
      return values.size > 0 && !isRemoved ? Object.fromEntries(values) : undefined;
    },
    toMatchers: (links) =>
      Object.entries(links).map((link) => ['toHaveLink', ...link, ...(isOwn ? [{ own: true }] : [])]),
  };
}

export const linksExpectation = linksUnder('links');
export const ownLinksExpectation = linksUnder('ownLinks');
