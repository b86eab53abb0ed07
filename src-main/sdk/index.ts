export { StoryscopeError, type Status } from '../protocol/errors.js';
export type { StoryEvent } from '../protocol/events.js';
export type { AddResult, InstancePath, Intent, Json, Outcome, Parameter } from '../protocol/values.js';
export { connect, type Client } from './client.js';
export { startModule, type ModuleContext, type ModuleHandlers, type ReceivedIntent } from './module.js';
