// The fixtures' calls that take JSON, with a workspace's declarations and without.
import type { Stub } from '../protocol/debugging.js';
import type { AddResult } from '../protocol/values.js';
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
} from '../sdk/declared.js';
import type { IntentInput, JsonInput } from '../sdk/inputs.js';
import type { AddedBy, CheckedIntent, SendableAction } from '../sdk/typed-intents.js';

interface StubOf<Result> extends Omit<Stub, 'result'> {
  result?: Result;
}

interface UntypedControls {
  add(name: string, intent: IntentInput): Promise<AddResult>;
  setLink(name: string, value: JsonInput): Promise<void>;
  stub(module: string, stub: StubOf<JsonInput> | null): Promise<void>;
}

type AnyFilter = FiltersOf<ModuleName>;

interface TypedControls {
  add<Action extends SendableAction = undefined, Handler extends string = string>(
    name: string,
    intent: CheckedIntent<Action, Handler>,
  ): Promise<AddedBy<Action, Handler>>;
  setLink<Name extends string>(
    name: Checked<Name, ParameterNames<AnyFilter>>,
    value: Name extends ParameterNames<AnyFilter>
      ? InputOf<ParametersNamed<AnyFilter, Name>['type']>
      : JsonInput,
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
