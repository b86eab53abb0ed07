import type { PageBlock, Tap, View } from '../../protocol/values.js';

/** All the words of a view, a line for each thing that it shows. */
export function linesOf(view: View): string[] {
  return view.flatMap((block) => {
    switch (block.type) {
      case 'heading':
      case 'text':
        return [block.text];
      case 'fields':
        return Object.entries(block.fields).map(([label, value]) => `${label}: ${value}`);
      case 'list':
        return block.items.flatMap(({ title, subtitle }) => (subtitle ? [title, subtitle] : [title]));
      case 'button':
        return [block.label];
      case 'input':
        return block.value ? [block.label, block.value] : [block.label];
      case 'page':
        return [];
    }
  });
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
export function findControls(controls: Control[], wanted: string): Control[] {
  const labelled = controls.filter(({ label }) => label === wanted);
  return labelled.length > 0 ? labelled : controls.filter(({ id }) => id === wanted);
}
