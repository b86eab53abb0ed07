import type { PageBlock, Surface } from '@protocol';

/** A page, and where and when it is shown. */
export interface PagePlace {
  story: string;
  /** The event that is being looked back at; undefined for the present. */
  at: number | undefined;
  surface: Surface;
  block: PageBlock;
  /** It belongs to a story that is at work: it may tap, and what it prints is kept. */
  live: boolean;
}
