export type * from './desktop.js';
export type * from './errors.js';
export type * from './events.js';
export type * from './intent.js';
export type * from './methods.js';
export type * from './modules.js';
export type * from './stories.js';
export type * from './values.js';
