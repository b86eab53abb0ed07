import type { Handlers } from '../services.js';
import { debuggingHandlers } from './debugging.js';
import { exploringHandlers } from './exploring.js';
import { fileHandlers } from './files.js';
import { historyHandlers } from './history.js';
import { linkHandlers } from './links.js';
import { pageHandlers } from './pages.js';
import { profileHandlers } from './profiles.js';
import { scenarioHandlers } from './scenarios.js';
import { stageHandlers } from './stage.js';
import { storyHandlers } from './stories.js';
import { traceHandlers } from './traces.js';
import { typeHandlers } from './types.js';
import { workspaceHandlers } from './workspace.js';

/** The type checker refuses this while any method of the table lacks an implementation. */
export const handlers: Handlers = {
  ...workspaceHandlers,
  ...typeHandlers,
  ...storyHandlers,
  ...historyHandlers,
  ...fileHandlers,
  ...linkHandlers,
  ...profileHandlers,
  ...stageHandlers,
  ...pageHandlers,
  ...debuggingHandlers,
  ...scenarioHandlers,
  ...exploringHandlers,
  ...traceHandlers,
};
