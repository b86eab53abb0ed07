import type { PageControl, SeenLine, UnseenText } from '@protocol';

export interface Line extends Pick<SeenLine, 'kind' | 'text'> {
  /** What it is drawn with. */
  nodes: (Element | Text)[];
}

export interface Found extends Pick<PageControl, 'kind' | 'label'> {
  node: Element | Text;
  isUnnamed?: true;
}

/** A text whose color may be that of its background. */
export interface DoubtedText {
  node: Element | Text;
  fingerprint: string;
}

/** What one walk through a page has found, with the nodes that it came from. */
export interface PageContent {
  lines: Line[];
  controls: Found[];
  /** For each element that is a control, or that has a line's text as its own child. */
  controlAt: Map<Element, Found>;
  /** For each element, where its lines begin and end. */
  spans: Map<Element, [number, number]>;
  doubts: DoubtedText[];
  /** The first few, to explain a failure. */
  unseen: UnseenText[];
  hasGraphics: boolean;
}
