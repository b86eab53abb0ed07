import { plural } from '../common/text/words.js';
import { withoutTokens } from '../trace/trace-format.js';
import type { Picture } from './report-data.js';

/** Mermaid reads punctuation as syntax, markup or directives; as numeric entities it is only text. */
function literal(text: string): string {
  return (
    withoutTokens(text)
      .replace(/\s+/g, ' ')
      .trim()
      .replace(/[^\p{L}\p{N} .,×·/()-]/gu, (character) => `#${character.codePointAt(0)};`) || '#32;'
  );
}

export function toMermaid({ story, rows, omitted }: Picture): string {
  const ids = new Map([
    ['', 'console'],
    ...story.instances.map(({ lane }, index) => [lane, `i${index + 1}`] as const),
  ]);
  const lines = [
    'actor console',
    ...story.instances.map(({ lane }) => `participant ${ids.get(lane)} as ${literal(lane)}`),
  ];
  if (omitted > 0) lines.push(`Note over console: ${plural(omitted, 'earlier row')} left out`);
  for (const { lane, from, mark, title, label, runner, error } of rows) {
    const words = literal(`${title} (${[label, runner, error?.status].filter(Boolean).join(', ')})`);
    const source = ids.get(from ?? lane ?? '') ?? 'console';
    const target = ids.get(lane ?? '') ?? source;
    lines.push(
      source === target
        ? `Note over ${source}: ${words}`
        : `${source}${mark === 'rejected' ? '--x' : '->>'}${target}: ${words}`,
    );
  }
  return `sequenceDiagram\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
