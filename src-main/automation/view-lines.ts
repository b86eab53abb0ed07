import { align } from '../common/diff/align.js';
import type { MarkedLine } from '../protocol/schemas/scenarios.js';
import type { PageBlock, Tap, View } from '../protocol/values.js';
import type { LineKind, WrittenLine } from '../scenario-format/definition.js';
import { spell } from '../scenario-format/variables.js';
import { describeExpected, matches, type TextPattern } from './match.js';

/** One thing that a view shows. */
export interface ViewLine<Text = string> {
  kind: LineKind;
  text: Text;
}

export function viewLines(view: View): ViewLine[] {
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
      case 'page':
        return line('page', block.id);
    }
  });
}

/** All the texts of a view, without those inside its pages. */
export function linesOf(view: View): string[] {
  return viewLines(view).flatMap(({ kind, text }) => (kind === 'page' ? [] : [text]));
}

export const writeLine = ({ kind, text }: ViewLine): WrittenLine => ({ [kind]: text });

export function readLine(written: WrittenLine): ViewLine {
  const [kind = 'text', text = ''] = Object.entries(written)[0] ?? [];
  return { kind: kind as LineKind, text };
}

export function isSameLine(wanted: ViewLine<TextPattern>, actual: ViewLine | undefined): boolean {
  return wanted.kind === actual?.kind && matches(wanted.text, actual.text);
}

export const shownLine = ({ kind, text }: ViewLine<TextPattern>): ViewLine => ({
  kind,
  text: spell(describeExpected(text)),
});

export function markLines(wanted: ViewLine<TextPattern>[], actual: ViewLine[]): MarkedLine[] {
  return align(wanted, actual, isSameLine).flatMap(({ same, before, after }): MarkedLine[] => [
    ...(same ? [] : before).map((line): MarkedLine => ({ mark: 'removed', ...shownLine(line) })),
    ...after.map((line): MarkedLine => ({ mark: same ? 'same' : 'added', ...line })),
  ]);
}

export function pagesOf(view: View): PageBlock[] {
  return view.filter((block) => block.type === 'page');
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
