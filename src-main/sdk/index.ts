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
  Parameter,
  SurfaceRelation,
  Tap,
  View,
  ViewBlock,
} from '../protocol/values.js';
export { connect, type Client } from './client.js';
export type { Child, ChildState, ModuleContext } from './context.js';
export type { Link } from './links.js';
export { startModule, type ModuleOptions, type ReceivedIntent } from './module.js';
