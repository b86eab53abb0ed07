const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');

export function duration(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  if (milliseconds < 10) return `${milliseconds.toFixed(1)} ms`;
  if (seconds < 1) return `${Math.round(milliseconds)} ms`;
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  return seconds < 3600
    ? `${Math.floor(seconds / 60)}m${two(seconds % 60)}`
    : `${Math.floor(seconds / 3600)}h${two((seconds / 60) % 60)}`;
}

/** Time since a story began, always to the hundredth: `8.25`, `1:38.25`, `26:01:38.25`. */
export function elapsed(milliseconds: number): string {
  const hundredths = Math.round(Math.max(0, milliseconds) / 10);
  const seconds = Math.floor(hundredths / 100);
  const clock = `${Math.floor(seconds / 3600)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
  return `${clock.replace(/^[0:]+(?=\d)/, '')}.${two(hundredths % 100)}`;
}

/** The pixels that a column of such times needs, up to the latest. */
export function elapsedWidth(latest: number): number {
  return Math.max(46, 6 + 7 * elapsed(latest).length);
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

const CLOCK = { hour: '2-digit', minute: '2-digit' } as const;

/** Such as `14:05` for today, and `3 Mar, 14:05` for another day. */
export function when(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  return new Date(time).toLocaleString(
    'en-GB',
    isToday ? CLOCK : { day: 'numeric', month: 'short', ...CLOCK },
  );
}
