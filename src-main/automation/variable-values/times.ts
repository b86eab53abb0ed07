// Tells the readings of a clock, which differ in each run, from times that someone chose, such as a booking at 19:00.
import { DAY_PATTERN, daysOf } from './days.js';

/** The time during which a value may have been computed. */
export type Period = readonly [from: number, to: number];

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const YEAR = 366 * DAY;
/** For rounding, and for the time between reading a clock and sending the value. */
const SLACK = 2000;
/** How far from the clock a module commonly counts a day, such as a due date, and a time of day, such as an arrival. */
const NEAR = { daysBefore: 31 * DAY, daysAfter: YEAR, timeOfDay: 120 * MINUTE };

const DATE = String.raw`\d{4}-\d\d-\d\d`;
/** As C and Python's `ctime` and the `date` command write it. */
const CTIME = String.raw`[A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d:\d\d (?:[A-Z]{3,4} )?\d{4}`;
const STAMP = String.raw`${CTIME}|${DATE}[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?|[A-Z][a-z]{2},? (?:[A-Z][a-z]{2} \d\d|\d\d [A-Z][a-z]{2}) \d{4} \d\d:\d\d:\d\d GMT(?:[+-]\d{4})?`;
const TIME_OF_DAY = String.raw`(?:\d{1,4}[/.]\d\d?[/.]\d{1,4},? )?(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?:\s?([AP])M)?`;

/** Any text that this file judges, as part of a pattern. It has no capturing group. */
export const TIME_PATTERN = `${STAMP}|${TIME_OF_DAY.replace(/\((?!\?)/g, '(?:')}|${DAY_PATTERN}`;

/** A time with no seconds is taken as chosen by someone, unless it equals the clock. */
const HAS_SECONDS = /\d:\d\d:(?!00(?:\.0+)?(?![.\d]))\d\d/;
/** The milliseconds in a second, a millisecond, a microsecond and a nanosecond. */
const UNITS = [1000, 1, 1e-3, 1e-6];

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);
const IS_STAMP = whole(STAMP);
const IS_DATE = whole(DATE);
const IS_TIME_OF_DAY = whole(TIME_OF_DAY);

const isWithin = (time: number, [from, to]: Period, precision: number): boolean =>
  time >= from - precision - SLACK && time <= to + SLACK;

/** The unit in which a number is a count since 1970 that is within a year of the period. */
function unitOf(text: string, [from]: Period): number | undefined {
  return /^\d{10}/.test(text) ? UNITS.find((unit) => Math.abs(Number(text) * unit - from) < YEAR) : undefined;
}

/** The time of a timestamp, or of a count since 1970. */
function instantOf(text: string, period: Period): number | undefined {
  if (IS_STAMP.test(text)) return Date.parse(text);
  const unit = unitOf(text, period);
  return unit && Number(text) * unit;
}

/** The usual ways to write a day, other than in ISO's form. */
export function spellingsOfDay(time: number): string[] {
  const day = new Date(time);
  const styles = [undefined, 'full', 'long', 'medium'] as const;
  return [
    day.toDateString(),
    ...[undefined, 'en-US', 'en-GB'].flatMap((locale) =>
      styles.map((dateStyle) => day.toLocaleDateString(locale, { dateStyle })),
    ),
  ];
}

/** The offsets from UTC that a module is likely to have written its time in. */
const zonesAt = (time: number): number[] => [0, -new Date(time).getTimezoneOffset() * MINUTE];

/** Whether the text says what the clock said, during the period. */
export function isClockReading(text: string, period: Period): boolean {
  const [from, to] = period;
  const instant = instantOf(text, period);
  if (instant !== undefined) {
    // A timestamp with no zone is read as local time, but may have been written as UTC.
    const zones = /^\d{4}-.*[T ][\d:.]+$/.test(text) ? zonesAt(from) : [0];
    return zones.some((zone) =>
      isWithin(instant + zone, period, /:\d\d:\d\d|^\d+\.?\d*$/.test(text) ? 0 : MINUTE),
    );
  }
  const days = daysOf(text, from);
  if (days.length > 0)
    return days.some((day) => zonesAt(from).some((zone) => isWithin(day - zone, period, DAY)));
  const [, hour, minute, second, half] = IS_TIME_OF_DAY.exec(text) ?? [];
  if (hour === undefined) return false;
  const hours = half ? (Number(hour) % 12) + (half === 'P' ? 12 : 0) : Number(hour);
  const sinceMidnight = (hours * 60 + Number(minute)) * MINUTE + Number(second ?? 0) * 1000;
  return zonesAt(from).some((zone) => {
    const latest = Math.floor((to + SLACK + zone - sinceMidnight) / DAY) * DAY + sinceMidnight - zone;
    return isWithin(latest, period, second === undefined ? MINUTE : 0);
  });
}

/** Whether a token is a time that varies. A count that is days from the clock may be an expiry, or a phone number. */
export function judgeTime(text: string, period: Period): 'sure' | 'likely' | undefined {
  if (!/\d/.test(text)) return undefined;
  if (HAS_SECONDS.test(text) || isClockReading(text, period)) return 'sure';
  const unit = unitOf(text, period);
  if (unit === undefined) return undefined;
  const time = Number(text) * unit;
  return time > period[0] - DAY && time < period[1] + DAY ? 'sure' : 'likely';
}

/** Whether a day or a time may have been counted from the clock. Replays on one day, or in one minute, cannot tell. */
export function isNearClock(text: string, [from, to]: Period): boolean {
  // A quarter of an hour is more likely an opening time or a booking.
  if (IS_TIME_OF_DAY.test(text))
    return (
      !/:(?:00|15|30|45)/.test(text) && isClockReading(text, [from - NEAR.timeOfDay, to + NEAR.timeOfDay])
    );
  const instant = instantOf(text, [from, to]);
  const times = instant === undefined ? daysOf(text, from) : [instant];
  return times.some((time) => time > from - NEAR.daysBefore && time < to + NEAR.daysAfter);
}

/** Tells counts in different units apart, and a date from a timestamp or a time of day. */
function formOf(text: string, period: Period): string {
  if (/^[\d.]+$/.test(text)) return `count of ${unitOf(text, period)}`;
  if (IS_STAMP.test(text)) return /^\d/.test(text) ? 'ISO' : 'words';
  if (IS_TIME_OF_DAY.test(text)) return 'time of day';
  return IS_DATE.test(text) ? 'date' : 'day';
}

/** The clock of one story, at one of its events. */
export interface EventClock {
  story: Period;
  /** From the delivery that led to the event. */
  handling: Period;
}

/** Whether both have one form, and are readings of their clocks or equally far from them, as an expiry is. */
export function areSameTime(a: string, clockA: EventClock, b: string, clockB: EventClock): boolean {
  if (formOf(a, clockA.story) !== formOf(b, clockB.story)) return false;
  if (isClockReading(a, clockA.story) && isClockReading(b, clockB.story)) return true;
  const x = instantOf(a, clockA.story);
  const y = instantOf(b, clockB.story);
  // A time with no seconds was chosen, not computed.
  if (x === undefined || y === undefined || (x % MINUTE === 0 && y % MINUTE === 0)) return false;
  const [fromA, toA] = clockA.handling;
  const [fromB, toB] = clockB.handling;
  return x - toA - SLACK <= y - fromB && y - toB - SLACK <= x - fromA;
}
