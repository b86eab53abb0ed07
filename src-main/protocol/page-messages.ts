// What a page's frame and the console say to each other, as JSON text through `postMessage`.
import type { Failure } from './errors.js';
import type { Json } from './values.js';

export type Theme = 'light' | 'dark';

export interface PageLine {
  stream: 'stdout' | 'stderr';
  text: string;
}

export type FromPage =
  | { kind: 'hello' | 'drawn' | 'pong' | 'escape' }
  | { kind: 'tap'; call: number; id: string; value?: Json; unprompted: boolean }
  | { kind: 'log'; lines: PageLine[]; dropped: number }
  | { kind: 'trouble'; words: string };

export type ToPage =
  | { kind: 'data'; data: Json }
  | { kind: 'theme'; theme: Theme }
  | { kind: 'ping' }
  | { kind: 'answer'; call: number; result?: Json; error?: Failure };

/** What the injected script offers to `storyscope/page`, at the global `Symbol.for('storyscope.page')`. */
export interface PageBridge {
  onData(listener: (data: Json) => void): () => void;
  onTheme(listener: (theme: Theme) => void): () => void;
  tap(id: string, value: unknown): Promise<Json>;
}
