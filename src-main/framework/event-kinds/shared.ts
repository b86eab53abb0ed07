// Helpers for the kinds of event that carry an intent.
import { shortNames } from '../../manifest/naming.js';
import type { Intent } from '../../protocol/values.js';
import { valuesOf } from '../value-words.js';
import { abridgeIntent } from './previews.js';

export function moduleLabel(url: string): string {
  const [packageName = url, manifestName = packageName] = shortNames(url);
  return /\.cmx$/i.test(url) && !/\.cmx$/i.test(manifestName) ? manifestName : packageName;
}

export function intentTitle(intent: Intent): string {
  return intent.action ?? `handler ${intent.handler}`;
}

/** The module's name, unless `url` is null, and the values that were sent. */
export function intentDetail(intent: Intent, url: string | null): string {
  return [url === null ? '' : moduleLabel(url), valuesOf(intent)].filter(Boolean).join(' · ');
}

export function abridgeParameters<Event extends { intent: Intent }>(event: Event): Event {
  return { ...event, intent: abridgeIntent(event.intent) };
}

export function redactParameters<Event extends { intent: Intent }>(event: Event): Event {
  return { ...event, intent: { ...event.intent, parameters: undefined } };
}
