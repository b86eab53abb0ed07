// Intents as the declarations describe them, to their sender and to their handler.
import type { AddResult, Intent, Json } from '../../protocol/values.js';
import type {
  ActionName,
  ActionsOf,
  Checked,
  DeclaredFilter,
  DeclaredParameter,
  FiltersFor,
  FiltersOf,
  HandlersOf,
  IfDeclared,
  InputOf,
  ModuleName,
  ModulesDeclaring,
  ModulesNamed,
  ParameterNames,
  ResultTypes,
  StringType,
  Untyped,
  ValueOf,
} from './declared.js';
import type { IntentInput } from './inputs.js';
import type { Redelivered } from './redelivered.js';

/** The reference of an entity that has all of these types. A plain string passes for any. */
export type Reference<Type extends string> = string & { readonly '~types'?: Record<Type, true> };

export type ReferenceToAny<Type extends string> = Type extends unknown ? Reference<Type> : never;

interface ByValue<Type, Value> {
  type: Type;
  value: Value;
  entity?: undefined;
}

/** A bare string, or an object with an `@type`, says its own type. */
interface ByValueAlone<Value> {
  type?: undefined;
  value: Value;
  entity?: undefined;
}

interface ByEntity<Type, Entity> {
  type?: Type;
  value?: undefined;
  entity: Entity;
}

interface EmptySlot<Type> {
  type: Type;
  value?: undefined;
  entity?: undefined;
}

type SelfTyped<Type, Value> = Type extends StringType
  ? Value
  : Value extends string | number | boolean | null | readonly unknown[]
    ? never
    : Value & { '@type': Type };

type Sent<Type extends string> =
  | ByEntity<Type | readonly string[], Reference<Type>>
  | ByValueAlone<SelfTyped<Type, InputOf<Type>>>
  | ByValue<Type | readonly string[], InputOf<Type>>;

type Received<Type extends string> =
  | ByEntity<Type | string[], Reference<Type>>
  | ByValueAlone<SelfTyped<Type, ValueOf<Type>>>
  | ByValue<Type | string[], ValueOf<Type>>;

type Side = 'sent' | 'received';

type ParameterOn<
  On extends Side,
  Declared extends DeclaredParameter,
  Type = Declared['type'],
> = Type extends string
  ? Declared extends { required: false; direction: 'output' | 'input/output' | null }
    ? (On extends 'sent' ? Sent<Type> : Received<Type>) | EmptySlot<Type>
    : On extends 'sent'
      ? Sent<Type>
      : Received<Type>
  : never;

type RequiredNames<Table> = {
  [Name in keyof Table]: Table[Name] extends { required: true } ? Name : never;
}[keyof Table];

/** Flattens a type, so that a compiler error lists its members and not the types that it was built from. */
type Flat<Members> = { [Name in keyof Members]: Members[Name] } & {};

/** One shape for each filter. Each shape forbids the parameters of the others, so filters cannot be mixed. */
type ParametersOn<On extends Side, Filter, All extends string = ParameterNames<Filter>> = Filter extends {
  parameters: infer Table extends DeclaredFilter['parameters'];
}
  ? Flat<
      { [Name in RequiredNames<Table>]: ParameterOn<On, Table[Name]> } & {
        [Name in Exclude<All, RequiredNames<Table>>]?: Name extends keyof Table
          ? ParameterOn<On, Table[Name]>
          : undefined;
      }
    >
  : never;

type SentParameters<Filter> = [ParameterNames<Filter>] extends [never]
  ? { parameters?: Record<string, never> }
  : Record<never, never> extends ParametersOn<'sent', Filter>
    ? { parameters?: ParametersOn<'sent', Filter> }
    : { parameters: ParametersOn<'sent', Filter> };

/** An intent to send, for a variable or a function that builds one. */
export type IntentFor<Action extends ActionName> = Action extends unknown
  ? { action: Action; handler?: string } & SentParameters<FiltersFor<Action>>
  : never;

/** An intent that one of these modules receives. Comparing its `action` narrows its `parameters`. */
export type IntentOf<
  Module extends ModuleName = ModuleName,
  Action extends ActionsOf<Module> = ActionsOf<Module>,
> = Action extends unknown
  ? {
      action: Action;
      handler?: string;
      readonly redelivered?: Redelivered['redelivered'];
      parameters: ParametersOn<'received', FiltersOf<Extract<ModulesDeclaring<Action>, Module>, Action>>;
    }
  : never;

type ValueIn<Parameter> = Parameter extends { entity: string } | { type?: undefined; value: object }
  ? never
  : Parameter extends { value?: unknown }
    ? Parameter['value']
    : undefined;

export type ValuesOf<Parameters> = Parameters extends unknown
  ? { [Name in keyof Parameters]: ValueIn<Parameters[Name]> }
  : never;

/** What the modules that declare an action answer. */
export type ResultOf<Action extends ActionName> = ValueOf<ResultTypes<FiltersFor<Action>>>;

/** What `addModule` can be told to do. With no action, an intent goes by its handler alone. */
// eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- it is `never` only without declarations
export type SendableAction = ActionName | Untyped | undefined;

type Candidates<Action, Handler> = FiltersOf<ModulesNamed<Handler, ModulesDeclaring<Action>>, Action>;

/** If the handler does not declare the action, only the handler gets an error, and not the parameters too. */
type Matchable<Action, Handler> = [Candidates<Action, Handler>] extends [never]
  ? FiltersFor<Action>
  : Candidates<Action, Handler>;

/** One signature instead of overloads, so that the compiler reports an error at the wrong key. */
export type CheckedIntent<Action, Handler> = {
  action?: Action;
  handler?: Checked<
    Handler,
    [Action] extends [ActionName]
      ? HandlersOf<ModulesDeclaring<Action>>
      : Action extends undefined
        ? HandlersOf<ModuleName>
        : string
  >;
} & (Action extends ActionName
  ? SentParameters<Matchable<Action, Handler>>
  : Pick<IntentInput, 'parameters'>);

export interface Added<Result> extends Omit<AddResult, 'result'> {
  result: Result;
}

export type AddedBy<Action, Handler> = Added<
  Action extends ActionName ? ValueOf<ResultTypes<Matchable<Action, Handler>>> : Json
>;

export interface UntypedIntent extends Omit<Intent, 'action'> {
  action?: IfDeclared<Untyped, string>;
}

/** Lets an intent past the declarations: one that is built at run time, or wrong on purpose. The host still checks it. */
export function untyped(intent: IntentInput): UntypedIntent {
  return intent as UntypedIntent;
}
