// Look-ups in what `storyscope types` declares of a workspace.
import type { Json } from '../../protocol/values.js';
import type { JsonInput } from './inputs.js';

/** Empty, until a workspace's `storyscope-types.d.ts` gives it `types`, `modules` and `actions`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Declarations {}

export type IfDeclared<Typed, Otherwise> = 'modules' extends keyof Declarations ? Typed : Otherwise;

/** Do not use this on the tables below: the compiler would list all their keys at each use. */
type Member<Of, Key, Otherwise = never> = Key extends keyof Of ? Of[Key] : Otherwise;
type Types = Member<Declarations, 'types', unknown>;
type Modules = Member<Declarations, 'modules', unknown>;
type Actions = Member<Declarations, 'actions', unknown>;

export type StringType = 'com.google.fuchsia.string';
type NamesIn<Table> = Extract<keyof Table, string> | StringType;
export type TypeName = NamesIn<Types>;
export type ModuleName = Extract<keyof Modules, string>;
export type ActionName = Extract<keyof Actions, string>;

/** The action of an intent that went through `untyped`. */
export type Untyped = string & { readonly '~untyped': true };

/** A value of an entity type, as it is received. */
export type ValueOf<Type extends string> = Type extends keyof Types
  ? Member<Types[Type], 'value'>
  : Type extends StringType
    ? string
    : Json;

/** A value of an entity type, as it is sent: its arrays may be readonly. */
export type InputOf<Type extends string> = Type extends keyof Types
  ? Member<Types[Type], 'input'>
  : Type extends StringType
    ? string
    : JsonInput;

export interface DeclaredParameter {
  type: string;
  required: boolean;
  direction: 'input' | 'output' | 'input/output' | null;
}

export interface DeclaredFilter {
  parameters: Record<string, DeclaredParameter>;
  result?: string;
}

type ActionTable<Module> = Module extends keyof Modules ? Member<Modules[Module], 'actions'> : never;

export type ActionsOf<Module> = Module extends unknown ? keyof ActionTable<Module> & string : never;

/** Each intent filter that one of these modules has for one of these actions. */
export type FiltersOf<Module, Action = string> = Module extends unknown
  ? Extract<Member<ActionTable<Module>, Extract<ActionsOf<Module>, Action>>, DeclaredFilter>
  : never;

/** Every name that works as the handler for one of these modules. */
export type HandlersOf<Module> = Module extends keyof Modules
  ? Extract<Member<Modules[Module], 'handlers'>, string>
  : never;

/** This has its own table, because searching all modules for each action is too slow in a large workspace. */
export type ModulesDeclaring<Action> = Action extends keyof Actions ? Actions[Action] : never;

/** Each intent filter, of any module, for one of these actions. */
export type FiltersFor<Action> = Action extends unknown ? FiltersOf<ModulesDeclaring<Action>, Action> : never;

/** The modules that a handler's name can mean. */
export type ModulesNamed<Handler, Module = ModuleName> = Module extends unknown
  ? [Handler & HandlersOf<Module>] extends [never]
    ? never
    : Module
  : never;

export type ParameterNames<Filter> = Filter extends DeclaredFilter
  ? keyof Filter['parameters'] & string
  : never;

export type ParametersNamed<Filter, Name> = Filter extends DeclaredFilter
  ? Extract<Member<Filter['parameters'], Name>, DeclaredParameter>
  : never;

/** The entity type of each filter's result; `string` where one names none. */
export type ResultTypes<Filter> = Filter extends { result: infer Type extends string } ? Type : string;

/** A literal has to be a known name. A `string` is only known at run time, and passes. */
export type Checked<Given, Known> = string extends Given ? Given : Given extends Known ? Given : Known;
