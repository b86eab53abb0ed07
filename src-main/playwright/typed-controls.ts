// The fixtures' calls that take JSON, with a workspace's declarations and without.
import type { Stub } from '../protocol/schemas/debugging.js';
import type { AddResult, Json, SurfaceRelation } from '../protocol/values.js';
import type {
  Checked,
  FiltersOf,
  HandlersOf,
  IfDeclared,
  InputOf,
  ModuleName,
  ModulesNamed,
  ParameterNames,
  ParametersNamed,
  ResultTypes,
} from '../sdk/api/declared.js';
import type { IntentInput, JsonInput } from '../sdk/api/inputs.js';
import type { AddedBy, CheckedIntent, SendableAction } from '../sdk/api/typed-intents.js';

interface StubOf<Result> extends Omit<Stub, 'result'> {
  result?: Result;
}

export interface AddOptions {
  /** How it is placed on the Stage. */
  surface?: SurfaceRelation;
}

export interface LinkOptions {
  /** It is one of the module's own links. */
  own?: boolean;
}

export interface WriteOptions extends LinkOptions {
  /** A JSON pointer into the link, such as `/guests/0`. */
  pointer?: string;
  /** The type that the value claims. */
  type?: string | string[];
}

interface UntypedControls {
  add(name: string, intent: IntentInput, options?: AddOptions): Promise<AddResult>;
  send(name: string, intent: IntentInput, options?: AddOptions): Promise<void>;
  ask(intent: IntentInput): Promise<Json>;
  setLink(name: string, value: JsonInput, options?: WriteOptions): Promise<void>;
  stub(module: string, stub: StubOf<JsonInput> | null): Promise<void>;
}

type AnyFilter = FiltersOf<ModuleName>;

interface TypedControls {
  add<Action extends SendableAction = undefined, Handler extends string = string>(
    name: string,
    intent: CheckedIntent<Action, Handler>,
    options?: AddOptions,
  ): Promise<AddedBy<Action, Handler>>;
  send<Action extends SendableAction = undefined, Handler extends string = string>(
    name: string,
    intent: CheckedIntent<Action, Handler>,
    options?: AddOptions,
  ): Promise<void>;
  ask<Action extends SendableAction = undefined, Handler extends string = string>(
    intent: CheckedIntent<Action, Handler>,
  ): Promise<AddedBy<Action, Handler>['result']>;
  /** An own link, or a part of a link, has no declared type. */
  setLink(
    name: string,
    value: JsonInput,
    options: WriteOptions & ({ own: true } | { pointer: string }),
  ): Promise<void>;
  setLink<Name extends string>(
    name: Checked<Name, ParameterNames<AnyFilter>>,
    value: Name extends ParameterNames<AnyFilter>
      ? InputOf<ParametersNamed<AnyFilter, Name>['type']>
      : JsonInput,
    options?: WriteOptions,
  ): Promise<void>;
  stub<Handler extends string>(
    module: Checked<Handler, HandlersOf<ModuleName>>,
    stub: StubOf<
      Handler extends HandlersOf<ModuleName>
        ? InputOf<ResultTypes<FiltersOf<ModulesNamed<Handler>>>>
        : JsonInput
    > | null,
  ): Promise<void>;
}

export type Controls = IfDeclared<TypedControls, UntypedControls>;
