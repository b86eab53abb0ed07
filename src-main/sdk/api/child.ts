import type { ActionName, FiltersFor } from './declared.js';
import type { Link } from './links.js';
import type { LinksOf } from './typed-links.js';

/** `absent` is before it is added, and after it is removed. */
export type ChildState = 'absent' | 'starting' | 'running' | 'stopped' | 'failed';

export interface Child {
  /** One of the child's parameters. */
  link(name: string): Link;
  /** Calls the listener with the child's state now, and after each change. Returns a function that stops it. */
  watch(listener: (state: ChildState) => unknown): () => void;
  focus(): Promise<void>;
  stop(): Promise<void>;
  remove(): Promise<void>;
}

/** A child that is sent one of these actions. */
export interface ChildOf<Action extends ActionName>
  extends Omit<Child, 'link'>, LinksOf<FiltersFor<Action>, 'output'> {}
