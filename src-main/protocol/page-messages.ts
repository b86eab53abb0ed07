// What a page and whoever draws it say to each other, as JSON text.
import type { Failure } from './errors.js';
import type { Theme } from './page-bridge.js';
import type { Gesture, PageFault, PageReading } from './schemas/pages.js';
import type { Json } from './values.js';

export interface PageLine {
  stream: 'stdout' | 'stderr';
  text: string;
}

/**
 * Why a page taps:
 * - `immediate`: in its handler of the latest gesture.
 * - `gesture`: within a few seconds of that gesture.
 * - `unrepeatable`: after input that no gesture describes, such as a drag.
 * - `none`: by itself.
 */
export type TapPrompt = 'immediate' | 'gesture' | 'unrepeatable' | 'none';

export type PageReport = { reading: PageReading } | { gesture: Gesture } | { fault: PageFault };

export type FromPage =
  | { kind: 'hello' | 'drawn' | 'pong' | 'escape' }
  | { kind: 'tap'; call: number; id: string; value?: Json; prompt: TapPrompt }
  | { kind: 'log'; lines: PageLine[]; dropped: number }
  | { kind: 'report'; report: PageReport }
  | { kind: 'trouble'; words: string };

export type ToPage =
  | { kind: 'data'; data: Json; shown: number }
  | { kind: 'theme'; theme: Theme }
  | { kind: 'ping' }
  | { kind: 'answer'; call: number; result?: Json; error?: Failure };
