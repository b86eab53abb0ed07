// The types of `storyscope/page`. They need no zod.
import type { Json } from './values.js';

export type Theme = 'light' | 'dark';

/** What the injected script offers to `storyscope/page`, at the global `Symbol.for('storyscope.page')`. */
export interface PageBridge {
  onData(listener: (data: Json) => void): () => void;
  onTheme(listener: (theme: Theme) => void): () => void;
  tap(id: string, value: unknown): Promise<Json>;
}
