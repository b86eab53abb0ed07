import type { InstanceState, TimelineRow } from '@protocol';

export type Tone = 'green' | 'blue' | 'amber' | 'red' | 'violet' | 'grey';

export const MOD = /Mac/.test(navigator.userAgent) ? '⌘' : 'Ctrl+';

export const STATE_TONES: Record<InstanceState, Tone> = {
  starting: 'amber',
  running: 'green',
  stopped: 'grey',
  failed: 'red',
};

/** The gravest first. */
export const SEVERITY_ORDER = { error: 0, warning: 1, info: 2 };

const MARK_TONES: Partial<Record<TimelineRow['mark'], Tone>> = {
  launched: 'green',
  resumed: 'green',
  reused: 'blue',
  replaced: 'amber',
  link: 'violet',
  rejected: 'red',
  crashed: 'red',
};

export function toneOf(mark: TimelineRow['mark']): Tone {
  return MARK_TONES[mark] ?? 'grey';
}

export function duration(milliseconds: number): string {
  if (milliseconds < 10) return `${milliseconds.toFixed(1)} ms`;
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  return milliseconds < 60_000 ? `${(milliseconds / 1000).toFixed(1)} s` : elapsed(milliseconds);
}

/** Time since a story began, in about five characters. */
export function elapsed(milliseconds: number): string {
  const seconds = Math.max(0, milliseconds) / 1000;
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  if (seconds < 60) return seconds.toFixed(2);
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m${two(seconds % 60)}`;
  return seconds < 86_400
    ? `${Math.floor(seconds / 3600)}h${two((seconds / 60) % 60)}`
    : `${Math.floor(seconds / 86_400)}d${two((seconds / 3600) % 24)}`;
}

const TIME_OF_DAY = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});

export function timeOfDay(time: number): string {
  return TIME_OF_DAY.format(time);
}

/** The telling end of a dotted name: `navigate` of `com.fuchsia.navigate`, `pick.v1` of `com.fuchsia.pick.v1`. */
export function lastWord(name: string): string {
  return /\s/.test(name) ? name : (/[^./]+(?:\.v\d+)?$/.exec(name)?.[0] ?? name);
}

/** Shows control characters, such as the escape of an ANSI code, as their Unicode pictures. */
export function visible(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) =>
    control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '\ufffd',
  );
}

export function matchesAll(text: string, query: string): boolean {
  const haystack = text.toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

export type Parsed<T> = { value: T; problem?: undefined } | { value?: undefined; problem: string };

export function parseJson<T>(text: string): Parsed<T> {
  try {
    return { value: JSON.parse(text) as T };
  } catch (error) {
    return { problem: `Not JSON: ${error instanceof Error ? error.message : String(error)}` };
  }
}
