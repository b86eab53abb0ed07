// What the bridge offers the host's browser, at the global `Symbol.for('storyscope.driver')`.
import type { PageAction, PageControl, PageNaming, PageReading, UnseenText } from './schemas/pages.js';

/** What a page still has to do. Each reason follows "has a page that". */
export interface PageWork {
  /** It is starting, or has a request, an animation or a timeout of up to a second. */
  quick?: string;
  /** A longer timeout, or quick work that has been waited for already. */
  slow?: string;
  repeating?: string;
}

/** Where to point for an action, or what is in the way. */
export type Aim =
  | { obstacle: string }
  | {
      x: number;
      y: number;
      /** `set` is for a control that takes no mouse or keys in a headless browser, such as a select or a date. */
      by: 'pointer' | 'set';
      hasFocus: boolean;
      isPassword: boolean;
      naming?: PageNaming;
    };

export interface ReadOptions {
  controls?: boolean;
  boxes?: boolean;
}

export interface PageDriver {
  /** Takes a `ToPage`, as JSON. */
  receive(message: string): void;
  /** Resolves once the page has loaded and has its data, or after a few seconds. */
  started(): Promise<void>;
  /** Resolves once there is no quick work, or after a few seconds. */
  rest(): Promise<void>;
  work(): PageWork;
  /** `doubts` counts the texts that only pixels can judge. Until `judgeDoubts`, their colours decide. */
  read(options: ReadOptions): {
    reading: PageReading;
    controls?: PageControl[];
    unseen: UnseenText[];
    gone: string[];
    doubts: number;
  };
  hideDoubts(): void;
  /** Takes screenshots, as PNG in base64, from before and after `hideDoubts`. It shows the texts again. */
  judgeDoubts(shown: string, hidden: string): Promise<void>;
  aim(action: PageAction): Aim;
  /** Call it once the pointer has arrived, before the action's own input. */
  begin(action: PageAction): void;
  /** Focuses the control. For typing, it selects what has to go, and returns what is left to type, or null for no change. */
  focus(action: PageAction): string | null;
  /** Does an action that takes no input events: a scroll, or one whose aim is `set`. */
  set(action: PageAction): Promise<void>;
  /** Resolves once the page's handlers of the input have run, to what would have kept a person from typing all of a text. */
  end(): Promise<string | null>;
}
