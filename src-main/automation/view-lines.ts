import { align } from '../common/diff/align.js';
import { linesOfReading, withoutSpaces } from '../common/pages/lines.js';
import { quote } from '../common/text/words.js';
import type { Result } from '../protocol/methods/index.js';
import type { MarkedLine } from '../protocol/schemas/scenarios.js';
import type { PageBlock, Tap, View, ViewBlock } from '../protocol/values.js';
import type { LineKind, WrittenLine } from '../scenario-format/definition.js';
import { spell } from '../scenario-format/variables.js';
import { describeExpected, matches, type TextPattern } from './match.js';
import { isSameContent, isSameLine, type ViewLine } from './same-content.js';

export interface ShownPage extends PageBlock {
  /** What it shows, if it is drawn. */
  content?: Result<'view.read'>['pages'][string];
  /** In a recording: a replay will draw it, but what it shows then is not known, in this step or in any. */
  unread?: 'now' | 'always';
}

export type ShownView = (Exclude<ViewBlock, PageBlock> | ShownPage)[];

/** With `isWhole`, a long page has all of its lines. */
export function viewLines(view: ShownView, isWhole = false): ViewLine[] {
  const line = (kind: LineKind, text: string): ViewLine[] => [{ kind, text }];
  return view.flatMap((block) => {
    switch (block.type) {
      case 'heading':
      case 'text':
        return line(block.type, block.text);
      case 'fields':
        return Object.entries(block.fields).flatMap(([label, value]) => line('field', `${label}: ${value}`));
      case 'list':
        return block.items.flatMap(({ title, subtitle, selected }) => [
          ...line(selected ? 'selected' : 'item', title),
          ...(subtitle ? line('subtitle', subtitle) : []),
        ]);
      case 'button':
        return line('button', block.label);
      case 'input':
        return [...line('input', block.label), ...(block.value ? line('value', block.value) : [])];
      case 'page': {
        const { id, content } = block;
        const seen = content && (isWhole ? content.lines : linesOfReading(content));
        return [
          ...line('page', id),
          ...(seen ?? []).map(({ kind, text }) => ({ kind, text, inPage: true }) as const),
        ];
      }
    }
  });
}

/** All the texts of a view, with those of the pages that are drawn. */
export function linesOf(view: ShownView): string[] {
  return viewLines(view, true).flatMap(({ kind, text }) => (kind === 'page' ? [] : [text]));
}

export const writeLine = ({ kind, text }: ViewLine): WrittenLine => ({ [kind]: text });

export function readLine(written: WrittenLine): ViewLine {
  const [kind = 'text', text = ''] = Object.entries(written)[0] ?? [];
  return { kind: kind as LineKind, text };
}

export const shownLine = ({ kind, text }: ViewLine<TextPattern>): ViewLine => ({
  kind,
  text: spell(describeExpected(text)),
});

export function markLines(wanted: ViewLine<TextPattern>[], actual: ViewLine[]): MarkedLine[] {
  return align(wanted, actual, isSameLine).flatMap(({ same, before, after }): MarkedLine[] => {
    const isSame = same || isSameContent(before, after);
    return [
      ...(isSame ? [] : before).map((line): MarkedLine => ({ mark: 'removed', ...shownLine(line) })),
      ...after.map(({ kind, text }): MarkedLine => ({ mark: isSame ? 'same' : 'added', kind, text })),
    ];
  });
}

export function pagesOf(view: ShownView): ShownPage[] {
  return view.filter((block) => block.type === 'page');
}

/** Says why, if one of these texts is in a page of the view and cannot be seen. */
export function whyNotSeen(view: ShownView, missing: string[]): string | undefined {
  const wanted = missing.map(withoutSpaces).filter(Boolean);
  // A line may be made of several texts, and a short one could be a part of any line.
  const isPartOf = (line: string, text: string): boolean =>
    text.includes(line) || (line.includes(text) && 2 * text.length >= line.length);
  const found = pagesOf(view)
    .flatMap(({ content }) => content?.unseen ?? [])
    .find(({ text }) => wanted.some((line) => isPartOf(line, withoutSpaces(text))));
  return found && `${quote(found.text)} is in its page, but cannot be seen: it ${found.why}.`;
}

export interface Control {
  kind: 'button' | 'item' | 'input';
  label: string;
  /** Its own id: an item's, not its list's. */
  id: string;
  tap: Tap;
}

export function controlsOf(view: View): Control[] {
  return view.flatMap((block): Control[] => {
    if (block.type === 'list')
      return block.items.map(({ title, id = title }) => ({
        kind: 'item',
        label: title,
        id,
        tap: { id: block.id, value: id },
      }));
    return block.type === 'button' || block.type === 'input'
      ? [{ kind: block.type, label: block.label, id: block.id, tap: { id: block.id } }]
      : [];
  });
}

/** The controls that a step could mean. A label wins over an id. */
export function findControls(controls: Control[], wanted: TextPattern): Control[] {
  const isWanted = (text: string): boolean =>
    typeof wanted === 'string' ? text === wanted : matches(wanted, text);
  const labelled = controls.filter(({ label }) => isWanted(label));
  return labelled.length > 0 ? labelled : controls.filter(({ id }) => isWanted(id));
}
