import type { Handlers } from '../services.js';
import { debuggingMethods } from './debugging.js';
import { fileMethods } from './files.js';
import { historyMethods } from './history.js';
import { linkMethods } from './links.js';
import { scenarioMethods } from './scenarios.js';
import { stageMethods } from './stage.js';
import { storyMethods } from './stories.js';
import { traceMethods } from './traces.js';
import { workspaceMethods } from './workspace.js';

/** The type checker refuses this while any method of the table lacks an implementation. */
export const handlers: Handlers = {
  ...workspaceMethods,
  ...storyMethods,
  ...historyMethods,
  ...fileMethods,
  ...linkMethods,
  ...stageMethods,
  ...debuggingMethods,
  ...scenarioMethods,
  ...traceMethods,
};
