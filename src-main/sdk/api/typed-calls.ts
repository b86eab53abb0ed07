import type { Entity, SurfaceRelation } from '../../protocol/values.js';
import type { AgentLink } from './agents.js';
import type { ChildOf } from './child.js';
import type { ActionName, Checked, HandlersOf, InputOf, ModuleName, TypeName, ValueOf } from './declared.js';
import type { EntityHandle } from './entities.js';
import type { JsonInput } from './inputs.js';
import type { Link } from './links.js';
import type { AddedBy, CheckedIntent, Reference, SendableAction, ValuesOf } from './typed-intents.js';
import type { ReadonlyLink, TypedLink } from './typed-links.js';

/** An entity has to fit each of its types. */
type InputOfAll<Type extends string> = (
  Type extends unknown ? (data: JsonInput extends InputOf<Type> ? unknown : InputOf<Type>) => void : never
) extends (data: infer Data) => void
  ? unknown extends Data
    ? JsonInput
    : Data
  : never;

/** The calls that are typed alike for every module. */
export interface TypedCalls {
  /** Adds a child under `name`, or reuses the one of that name. Settles once it has handled the intent. */
  addModule<Action extends SendableAction = undefined, Handler extends string = string>(
    name: string,
    intent: CheckedIntent<Action, Handler>,
    surface?: SurfaceRelation,
  ): Promise<AddedBy<Action, Handler>>;
  /** Sends an intent to an agent, by its action or its handler, and resolves to the agent's result. */
  ask<Action extends SendableAction = undefined, Handler extends string = string>(
    intent: CheckedIntent<Action, Handler>,
  ): Promise<AddedBy<Action, Handler>['result']>;
  agent<Name extends string>(
    name: Checked<Name, HandlersOf<ModuleName>>,
  ): {
    /** One of the agent's own links. Give the type of its value, as for `ownLink`. */
    link<Value = never>(name: string): [Value] extends [never] ? AgentLink : ReadonlyLink<Value>;
  };
  /** Name the action that the child is sent, and its links are those of that action. */
  child<Action extends ActionName = ActionName>(name: string): ChildOf<Action>;
  /** A link that nobody else reaches. It is still there after a resume or a reload. */
  ownLink<Value = never>(name: string): [Value] extends [never] ? Link : TypedLink<Value>;
  /** The value of each of an intent's parameters. For an entity, its data. */
  values<Received extends { parameters: object }>(
    intent: Received,
  ): Promise<ValuesOf<Received['parameters']>>;
  /** Returns the new entity's reference. */
  createEntity<Type extends TypeName | (string & {})>(
    type: Type | readonly Type[],
    data: InputOfAll<Type>,
  ): Promise<string extends Type ? string : Reference<Type>>;
  getEntity<Type extends string = string>(
    reference: Reference<Type>,
  ): Promise<Omit<Entity, 'data'> & { data: ValueOf<Type> }>;
  entity<Type extends string = string>(
    reference: Reference<Type>,
  ): EntityHandle<ValueOf<Type>, InputOfAll<Type>>;
}
