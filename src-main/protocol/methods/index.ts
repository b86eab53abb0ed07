// The one API. The window, the browser console, the CLI, modules and tests all call this table.
import type { z } from 'zod';
import { debuggingMethods } from './debugging.js';
import { exploringMethods } from './exploring.js';
import { fileMethods } from './files.js';
import { hello } from './hello.js';
import { historyMethods } from './history.js';
import { linkMethods } from './links.js';
import { pageMethods } from './pages.js';
import { profileMethods } from './profiles.js';
import { scenarioMethods } from './scenarios.js';
import { stageMethods } from './stage.js';
import { storyMethods } from './stories.js';
import { traceMethods } from './traces.js';
import { typeMethods } from './types.js';
import { workspaceMethods } from './workspace.js';

/** Each subject is implemented in the file of the same name in `host/methods`. */
export const methods = {
  hello,
  ...workspaceMethods,
  ...typeMethods,
  ...storyMethods,
  ...historyMethods,
  ...linkMethods,
  ...profileMethods,
  ...stageMethods,
  ...pageMethods,
  ...debuggingMethods,
  ...scenarioMethods,
  ...exploringMethods,
  ...traceMethods,
  ...fileMethods,
} as const;

export type MethodName = keyof typeof methods;
export type Params<M extends MethodName> = z.infer<(typeof methods)[M]['params']>;
export type Result<M extends MethodName> = z.infer<(typeof methods)[M]['result']>;

/** A typed way to call the table, whatever carries the call. */
export type Call = <M extends MethodName>(method: M, params: Params<M>) => Promise<Result<M>>;
