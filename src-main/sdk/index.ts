export { StoryscopeError, type Status } from '../protocol/errors.js';
export type { StoryEvent } from '../protocol/schemas/events.js';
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
export type { Agent, AgentLink } from './api/agents.js';
export type { Child, ChildState, ChildOf } from './api/child.js';
export { connect, type Client } from './client.js';
export type { ModuleContext } from './api/context.js';
export type { ActionName, Declarations, InputOf, ModuleName, TypeName, ValueOf } from './api/declared.js';
export type { EntityHandle } from './api/entities.js';
export type { IntentInput, JsonInput, JsonObjectInput, ViewInput } from './api/inputs.js';
export type { Link } from './api/links.js';
export type { ModuleOptions, ReceivedIntent } from './api/module-options.js';
export { startModule, moduleNamed } from './module/module.js';
export {
  untyped,
  type IntentFor,
  type IntentOf,
  type Reference,
  type ResultOf,
} from './api/typed-intents.js';
export type { ReadonlyLink, TypedLink } from './api/typed-links.js';
export type { ContextOf, OptionsOf } from './api/typed-module.js';
