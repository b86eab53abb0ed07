import type { AddResult, Entity, Intent, Json, SurfaceRelation, View } from '../../protocol/values.js';
import { createAgent, type Agent } from './agents.js';
import type { Child, ChildState } from './child.js';
import type { IfDeclared } from './declared.js';
import { createEntityHandle, type EntityHandle } from './entities.js';
import type { IntentInput, JsonInput, ViewInput } from './inputs.js';
import { createLink, type Link } from './links.js';
import type { Wire } from './wire.js';
import type { TypedCalls } from './typed-calls.js';

/** The calls that a workspace's declarations replace with `TypedCalls`. */
interface UntypedCalls {
  /** Adds a child under `name`, or reuses the one of that name. Settles once it has handled the intent. */
  addModule(name: string, intent: IntentInput, surface?: SurfaceRelation): Promise<AddResult>;
  child(name: string): Child;
  /** Sends an intent to an agent, by its action or its handler, and resolves to the agent's result. */
  ask(intent: IntentInput): Promise<Json>;
  agent(name: string): Agent;
  /** A link that nobody else reaches. It is still there after a resume or a reload. */
  ownLink(name: string): Link;
  /** The value of each of an intent's parameters. For an entity, its data. */
  values(intent: Intent): Promise<Record<string, Json | undefined>>;
  /** Returns the new entity's reference. */
  createEntity(type: string | readonly string[], data: JsonInput): Promise<string>;
  getEntity(reference: string): Promise<Entity>;
  entity(reference: string): EntityHandle;
}

interface CommonCalls {
  /** The folder for files that this story's profile keeps. It exists, and is also in `STORYSCOPE_DATA`. */
  readonly dataFolder: string;
  /** One of this module's parameters. */
  link(name: string): Link;
  /** Sets what this module's surface shows on the Stage. */
  show(view: ViewInput): Promise<void>;
  focus(): Promise<void>;
  /** Takes this module out of the story, once the current handler has had the chance to return. */
  removeSelf(): void;
}

/** What a module can do in its story. */
export interface ModuleContext extends IfDeclared<TypedCalls, UntypedCalls>, CommonCalls {}

export function createContext(wire: Wire): ModuleContext {
  const { call } = wire;
  const focus = async (path: string[]): Promise<void> =>
    void (await call('story.focus', { path, cause: wire.cause() }));
  const remove = async (path: string[]): Promise<void> =>
    void (await call('story.removeModule', { path, cause: wire.cause() }));
  const context: UntypedCalls & CommonCalls = {
    addModule: (name, intent, surface) =>
      call('story.addModule', { name, intent: intent as Intent, surface, cause: wire.cause() }),
    ask: async (intent) =>
      (await call('agent.ask', { intent: intent as Intent, cause: wire.cause() })).result,
    agent: (name) => createAgent(wire, name),
    get dataFolder() {
      const folder = process.env.STORYSCOPE_DATA;
      if (folder) return folder;
      throw new Error('A process that was started by hand has a data folder only from its first intent on.');
    },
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
    async values({ parameters = {} }) {
      const entries = Object.entries(parameters).map(
        async ([name, { value, entity }]) =>
          [name, entity === undefined ? value : (await context.getEntity(entity)).data] as const,
      );
      return Object.fromEntries(await Promise.all(entries));
    },
    async createEntity(type, data) {
      const entity = { type: type as string | string[], data: data as Json };
      const { reference } = await call('entity.create', { ...entity, cause: wire.cause() });
      return reference;
    },
    getEntity: (reference) => call('entity.get', { reference }),
    entity: (reference) => createEntityHandle(wire, reference),
    show: async (view) => void (await call('view.show', { view: view as View, cause: wire.cause() })),
    focus: () => focus([]),
    // The call gets no answer, because it ends this process.
    removeSelf: () => void setImmediate(() => void remove([]).catch(() => undefined)),
  };
  // Copying or printing the context must not throw.
  return Object.defineProperty(context, 'dataFolder', { enumerable: false });
}
