// A module's handlers and context, as the declarations describe them.
import type { Tap } from '../../protocol/values.js';
import type { ModuleContext } from './context.js';
import type { Checked, FiltersOf, InputOf, ModuleName, ResultTypes } from './declared.js';
import type { ModuleOptions } from './module-options.js';
import type { IntentOf } from './typed-intents.js';
import type { LinksOf } from './typed-links.js';

/** The context of one of these modules. */
export interface ContextOf<Module extends ModuleName = ModuleName>
  extends Omit<ModuleContext, 'link'>, LinksOf<FiltersOf<Module>, 'input'> {}

type Awaitable<Value> = Value | PromiseLike<Value>;

type Answer<Type extends string> = string extends Type ? unknown : Awaitable<InputOf<Type>>;

export interface OptionsOf<
  Module extends ModuleName,
  Result = Answer<ResultTypes<FiltersOf<Module>>>,
> extends Pick<ModuleOptions, 'name' | 'manifest'> {
  /** Gets the first intent and every later one. What it returns, or throws, goes back to the sender. */
  onIntent(intent: IntentOf<Module>, module: ContextOf<Module>): Result;
  /** Someone used a button, list or input of the module's view, or its page tapped. For that, take a `PageTap`. */
  onTap?(tap: Tap, module: ContextOf<Module>): unknown;
  /** The process is about to be ended, and has one second. An attached process is never ended. */
  onStop?(module: ContextOf<Module>): unknown;
}

/**
 * The function must not be generic. TypeScript would then check the handlers to infer the type of `const
 * module = startModule(…)`, and fail as soon as a handler returned something from `module`.
 */
export type Start<Options, Context> = (options: Options) => Context;

export type UntypedStart = Start<ModuleOptions, ModuleContext>;

/** For a module that does not name itself: it may get any declared intent, and return anything. */
export type StartAny = Start<OptionsOf<ModuleName, unknown>, ContextOf>;

export type StartNamed = <Name extends string>(
  ...names: [Checked<Name, ModuleName>, ...Checked<Name, ModuleName>[]]
) => { start: [Name] extends [ModuleName] ? Start<OptionsOf<Name>, ContextOf<Name>> : UntypedStart };
