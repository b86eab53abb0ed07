import type { AddResult, Entity, Intent, Json, SurfaceRelation, View } from '../protocol/values.js';
import { createLink, type Link, type Wire } from './links.js';

/** `absent` is before it is added, and after it is removed. */
export type ChildState = 'absent' | 'starting' | 'running' | 'stopped' | 'failed';

export interface Child {
  /** One of the child's parameters. */
  link(name: string): Link;
  /** Hears its state at once, then each change. Returns the function that stops it. */
  watch(listener: (state: ChildState) => unknown): () => void;
  focus(): Promise<void>;
  stop(): Promise<void>;
  remove(): Promise<void>;
}

/** What a module can do in its story. */
export interface ModuleContext {
  /** Adds a child under `name`, or reuses the one of that name. Settles once it has handled the intent. */
  addModule(name: string, intent: Intent, surface?: SurfaceRelation): Promise<AddResult>;
  child(name: string): Child;
  /** One of this module's parameters. */
  link(name: string): Link;
  /** A link that nobody else reaches. It is still there after a resume or a reload. */
  ownLink(name: string): Link;
  /** Returns the new entity's reference. */
  createEntity(type: string | string[], data: Json): Promise<string>;
  getEntity(reference: string): Promise<Entity>;
  /** Sets what this module's surface shows on the Stage. */
  show(view: View): Promise<void>;
  focus(): Promise<void>;
  /** Takes this module out of the story, once the current handler has had the chance to return. */
  removeSelf(): void;
}

export function createContext(wire: Wire): ModuleContext {
  const { call } = wire;
  const focus = async (path: string[]): Promise<void> =>
    void (await call('story.focus', { path, cause: wire.cause() }));
  const remove = async (path: string[]): Promise<void> =>
    void (await call('story.removeModule', { path, cause: wire.cause() }));
  return {
    addModule: (name, intent, surface) =>
      call('story.addModule', { name, intent, surface, cause: wire.cause() }),
    child: (name) => ({
      link: (parameter) => createLink(wire, [name], parameter),
      watch: (listener) =>
        wire.watch<{ state: ChildState }>(
          (watch) => call('story.watchModule', { path: [name], watch }),
          ({ state }) => listener(state),
        ),
      focus: () => focus([name]),
      stop: async () => void (await call('story.stopModule', { path: [name] })),
      remove: () => remove([name]),
    }),
    link: (name) => createLink(wire, [], name),
    ownLink: (name) => createLink(wire, [], name, true),
    createEntity: async (type, data) =>
      (await call('entity.create', { type, data, cause: wire.cause() })).reference,
    getEntity: (reference) => call('entity.get', { reference }),
    show: async (view) => void (await call('view.show', { view })),
    focus: () => focus([]),
    // No answer comes: the process is gone by then.
    removeSelf: () => void setImmediate(() => void remove([]).catch(() => undefined)),
  };
}
