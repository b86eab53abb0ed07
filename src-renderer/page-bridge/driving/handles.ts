import type { PageControl } from '@protocol';
import type { Found, PageContent } from '../reading/content';
import { holdersIn } from '../reading/holders';

/** Gives the controls of a page numbers, by which the host names them. */
export class Handles {
  private readonly numbers = new WeakMap<Node, Map<string, number>>();
  /** Of the controls that were listed last. `place` counts those of the same kind and label. */
  private listed = new Map<number, { control: Found; place: number }>();
  private next = 1;

  list(content: PageContent): PageControl[] {
    const holderOf = holdersIn(content);
    const places = new Map<string, number>();
    this.listed = new Map();
    return content.controls.map((control) => {
      const { kind, label, node } = control;
      const place = places.get(kind + label) ?? 0;
      places.set(kind + label, place + 1);
      const handle = this.numberOf(control);
      this.listed.set(handle, { control, place });
      return {
        kind,
        label,
        handle,
        id: node instanceof Element ? node.id.slice(0, 200) : '',
        holder: holderOf(control),
      };
    });
  }

  /** If the page has drawn the control anew, the one that has taken its place. */
  find(handle: number, { controls }: PageContent): Found | undefined {
    const { control, place = 0 } = this.listed.get(handle) ?? {};
    const ofKind = controls.filter(({ kind }) => kind === control?.kind);
    return (
      ofKind.find(({ node }) => node === control?.node) ??
      ofKind.filter(({ label }) => label === control?.label)[place]
    );
  }

  /** One element may be both a control and an area that scrolls. */
  private numberOf({ node, kind }: Found): number {
    const byKind = this.numbers.get(node) ?? new Map<string, number>();
    this.numbers.set(node, byKind);
    if (!byKind.has(kind)) byKind.set(kind, this.next++);
    return byKind.get(kind) ?? 0;
  }
}
