// Reads a day in the forms that modules commonly write, such as `2026-03-05`, `3/5/26` and `Thu, 5 March`.

const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
const MONTH = `(?:${MONTH_NAMES.join('|')}|Sept|${MONTH_NAMES.map((name) => name.slice(0, 3)).join('|')})`;
const WEEKDAY = '(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const DAY_OF_MONTH = String.raw`\d\d?(?:st|nd|rd|th)?`;

const IN_WORDS = String.raw`\b(?:${WEEKDAY},? )?(?:${MONTH}  ?${DAY_OF_MONTH}|${DAY_OF_MONTH} ${MONTH})\b(?:,? (?:19|20)\d\d)?`;
const YEAR_FIRST = String.raw`\d{4}(?:-\d\d-\d\d|[/.]\d\d?[/.]\d\d?)`;
/** With dots and a short year, `1.2.26` is more likely a version. */
const YEAR_LAST = String.raw`\d\d?[/.-]\d\d?[/.-]\d{4}|\d\d?/\d\d?/\d\d|\d\d\.\d\d\.\d\d`;

/** A day, as part of a pattern. It has no capturing group. */
export const DAY_PATTERN = `${YEAR_FIRST}|${YEAR_LAST}|${IN_WORDS}`;

const IS_DAY = new RegExp(String.raw`^(?:${DAY_PATTERN}|20\d{6})$`);

type Day = [year: number, month: number, day: number];

function readingsOf(text: string, thisYear: number): Day[] {
  const numbers = text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').match(/\d+/g) ?? [];
  const [first = 0, second, third = 0] = numbers.map(Number);
  const month = MONTH_NAMES.findIndex((name) => text.includes(name.slice(0, 3))) + 1;
  if (second === undefined) return [-1, 0, 1].map((years) => [thisYear + years, month, first]);
  if (month > 0) return [[second, month, first]];
  if (first > 99) return [[first, second, third]];
  const year = third > 99 ? third : 2000 + third;
  return [
    [year, first, second],
    [year, second, first],
  ];
}

/** The start, in UTC, of each day that a text may mean. `3/5/26` has two, and `5 March` has one for each year near `now`. */
export function daysOf(text: string, now: number): number[] {
  if (!IS_DAY.test(text)) return [];
  return readingsOf(text, new Date(now).getFullYear())
    .filter(([, month, day]) => month >= 1 && month <= 12 && day >= 1 && day <= 31)
    .map(([year, month, day]) => Date.UTC(year, month - 1, day));
}
