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
