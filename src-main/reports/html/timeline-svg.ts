import { lifeAt, moduleColors } from '../../common/instances.js';
import { plural, truncate } from '../../common/text/words.js';
import type { Life, TimelineRow } from '../../protocol/schemas/stories.js';
import { markup, type Markup } from '../markup.js';
import type { Picture } from '../report-data.js';

const ROW = 26;
const HEAD = 44;
const LANE = 110;
const WORDS = 520;
const CROSS = 'M-5-5 5 5M5-5-5 5';
const MARKS: Partial<Record<TimelineRow['mark'], string>> = {
  launched: 'M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0',
  reused: 'M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  replaced: 'M0-6 6 0 0 6-6 0Z',
  resumed: 'M-5-4H5L0 5Z',
  tap: 'M-4-4 4 0-4 4Z',
  link: 'M-5-3h10v6h-10Z',
  stopped: 'M-3-3h6v6h-6Z',
  rejected: CROSS,
  crashed: CROSS,
};

/** The timeline as a still picture, for a report that must stand alone. */
export function timelineSvg({ story, rows, omitted }: Picture): Markup {
  const xs = new Map([
    ['', 40],
    ...story.instances.map(({ lane }, index) => [lane, 40 + (index + 1) * LANE] as const),
  ]);
  const left = xs.size * LANE - 10;
  const height = HEAD + rows.length * ROW;
  const yOf = (index: number): number => HEAD + (index + 0.5) * ROW;
  const colors = moduleColors(story);
  const colorOf = (life: Life | undefined): string => (life ? colors(life.url) : 'currentColor');
  const yAt = (seq: number | null): number => {
    const index = seq === null ? -1 : rows.findIndex((row) => row.seq >= seq);
    return index < 0 ? height : yOf(index) - (rows[index]?.seq === seq ? 0 : ROW / 2);
  };

  const lanes = story.instances.map(({ lane, path, moduleName, lives }) => {
    const x = xs.get(lane);
    const lines = lives.map(
      (life) =>
        markup`<path d="M${x} ${yAt(life.from)}V${yAt(life.to)}" stroke="${colorOf(life)}" stroke-width="3" stroke-dasharray="${life.runner === 'stub' ? '4 3' : 'none'}"/>`,
    );
    return markup`<text x="${x}" y="16" text-anchor="middle" font-weight="600">${truncate(path.at(-1) ?? '', 16)}</text><text x="${x}" y="32" text-anchor="middle" class="soft">${truncate(moduleName, 16)}</text>${lines}`;
  });

  const drawn = rows.map(({ seq, lane, from, mark, label, runner, title, detail, error }, index) => {
    const source = from === null ? undefined : xs.get(from);
    const target = xs.get(lane ?? '') ?? (source ?? 0) + 45;
    const way = Math.sign(target - (source ?? target));
    const x = mark === 'rejected' ? target - way * 16 : target;
    const instance = story.instances.find((one) => one.lane === lane);
    const color = MARKS[mark] === CROSS ? 'var(--red)' : colorOf(instance && lifeAt(instance, seq));
    const y = yOf(index);
    return markup`${way !== 0 && markup`<path d="M${source} ${y}H${x - way * 9}m${-way * 5} -3l${way * 5} 3l${-way * 5} 3" stroke="var(--soft)" fill="none"/>`}
<path transform="translate(${x} ${y})" d="${MARKS[mark] ?? 'M-5 0H5'}" stroke="${color}" stroke-width="2" fill="${mark === 'reused' || mark === 'link' ? 'var(--bg)' : color}"/>
<text x="${left}" y="${y + 4}"><tspan font-weight="600">${label}${runner && ` (${runner})`}</tspan> ${truncate(title, 40)} <tspan class="${error ? 'failed' : 'soft'}">${error?.status} ${truncate(detail, 40)}</tspan></text>`;
  });

  return markup`<svg role="img" aria-label="The timeline" width="${left + WORDS}" height="${height}" viewBox="0 0 ${left + WORDS} ${height}" font-size="12" fill="currentColor">
<text x="40" y="32" text-anchor="middle" class="soft">console</text><path d="M40 ${HEAD}V${height}" stroke="var(--strong)"/>
${omitted > 0 && markup`<text x="${left}" y="32" class="soft">${plural(omitted, 'earlier row')} left out</text>`}${lanes}${drawn}</svg>`;
}
