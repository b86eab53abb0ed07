export { StoryscopeError, type Status } from '../protocol/errors.js';
export type { StoryEvent } from '../protocol/events.js';
export type {
  AddResult,
  Entity,
  InstancePath,
  Intent,
  Json,
  LinkContent,
  Outcome,
  PageBlock,
  PageTap,
  Parameter,
  SurfaceRelation,
  Tap,
  View,
  ViewBlock,
} from '../protocol/values.js';
export type { Child, ChildState, ChildOf } from './child.js';
export { connect, type Client } from './client.js';
export type { ModuleContext } from './context.js';
export type { ActionName, Declarations, InputOf, ModuleName, TypeName, ValueOf } from './declared.js';
export type { IntentInput, JsonInput, JsonObjectInput, ViewInput } from './inputs.js';
export type { Link } from './links.js';
export type { ModuleOptions, ReceivedIntent } from './module-options.js';
export { startModule, moduleNamed } from './module.js';
export { untyped, type IntentFor, type IntentOf, type Reference, type ResultOf } from './typed-intents.js';
export type { ReadonlyLink, TypedLink } from './typed-links.js';
export type { ContextOf, OptionsOf } from './typed-module.js';
