// Links as the declarations describe them.
import type { Json, LinkContent } from '../../protocol/values.js';
import type {
  Checked,
  DeclaredParameter,
  InputOf,
  ParameterNames,
  ParametersNamed,
  ValueOf,
} from './declared.js';
import type { JsonInput } from './inputs.js';
import type { Link } from './links.js';
import type { ReferenceToAny } from './typed-intents.js';

type Step<Value, Key, Unknown> = Value extends readonly unknown[]
  ? Key extends keyof Value
    ? Value[Key]
    : Value[number]
  : Value extends object
    ? Key extends keyof Value
      ? Value[Key]
      : Unknown
    : never;

/** The part of a value at a JSON pointer; `Unknown` where its type does not tell. */
type At<Value, Pointer extends string, Unknown> = Pointer extends ''
  ? Value
  : Pointer extends `/${infer Key}/${infer Rest}`
    ? At<Step<Value, Key, Unknown>, `/${Rest}`, Unknown>
    : Pointer extends `/${infer Key}`
      ? Step<Value, Key, Unknown>
      : Unknown;

/** A link that only the other side writes. */
export interface ReadonlyLink<Value> {
  /** The value, or undefined if there is none. For an entity, its data. */
  get<Pointer extends string = ''>(pointer?: Pointer): Promise<At<Value, Pointer, Json> | undefined>;
  /** Calls the listener with the value now, and after each change by others. Returns a function that stops it. */
  watch<Pointer extends string = ''>(
    listener: (value: At<Value, Pointer, Json> | undefined, content: LinkContent) => unknown,
    pointer?: Pointer,
  ): () => void;
}

export interface TypedLink<Value, Input = Readonly<Value>, Type extends string = string>
  extends ReadonlyLink<Value>, Pick<Link, 'erase'> {
  /** Fails with `TYPE_MISMATCH` if the type, or else the value's `@type`, is not one that the link takes. */
  set<Pointer extends string = ''>(
    value: At<Input, Pointer, JsonInput>,
    options?: { pointer?: Pointer; type?: Type },
  ): Promise<void>;
  /**
   * Writes what `change` makes of the current value, and resolves to that. If another write comes between, `change`
   * is called again, so it must have no other effect.
   */
  update(change: (value: Value | undefined) => Input | PromiseLike<Input>): Promise<Value>;
  setEntity(reference: string extends Type ? string : ReferenceToAny<Type>): Promise<void>;
}

type LinkTo<Parameter extends DeclaredParameter, Closed> = [Parameter['direction']] extends [Closed]
  ? ReadonlyLink<ValueOf<Parameter['type']>>
  : TypedLink<ValueOf<Parameter['type']>, InputOf<Parameter['type']>, Parameter['type']>;

/** The links of an instance that has one of these filters. Links with the direction `Closed` are read-only. */
export interface LinksOf<Filter, Closed> {
  /** One of its parameters. */
  link<Name extends string>(
    name: Checked<Name, ParameterNames<Filter>>,
  ): string extends Name ? Link : LinkTo<ParametersNamed<Filter, Name>, Closed>;
}
