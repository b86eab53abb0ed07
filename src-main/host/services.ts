import type { CallableMethod, Session } from '../bus/session.js';
import type { Caller } from '../bus/tokens.js';
import type { Framework } from '../framework/framework.js';
import type { Call, Params, Result } from '../protocol/methods/index.js';
import type { Store } from '../store/store.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Notices } from './calls/notices.js';
import type { Notifier } from './calls/notifier.js';
import type { Debuggers } from './debugging/debuggers.js';
import type { Explorations } from './explorer/explorations.js';
import type { PageServices } from './pages/assemble-pages.js';
import type { DataFolders } from './profiles/data-folders.js';
import type { Attachments } from './runners/attachments.js';
import type { ModuleModes } from './runners/module-modes.js';
import type { ProcessLauncher } from './runners/process-launcher.js';
import type { Relauncher } from './runners/relauncher.js';
import type { Tour } from './runners/tour.js';
import type { ScenarioRuns } from './scenarios/runs.js';
import type { MaskedSessions } from './secrets/masked-sessions.js';
import type { Comparisons } from './timeline/comparisons.js';
import type { ModuleLogs } from './timeline/module-logs.js';
import type { Timelines } from './timeline/timelines.js';

/** The parts of a running host that methods work with. */
export interface Services extends PageServices {
  workspace: Workspace;
  store: Store;
  framework: Framework;
  timelines: Timelines;
  comparisons: Comparisons;
  scenarios: ScenarioRuns;
  explorations: Explorations;
  /** The method table, as a console within the host. */
  call: Call;
  notifier: Notifier;
  notices: Notices;
  masked: MaskedSessions;
  logs: ModuleLogs;
  modes: ModuleModes;
  attachments: Attachments;
  processes: ProcessLauncher;
  folders: DataFolders;
  relauncher: Relauncher;
  tour: Tour;
  debuggers: Debuggers;
  busUrl(): string;
  quit?(): void;
}

export interface CallContext {
  caller: Caller;
  session: Session;
}

type Answer<T> = T extends null ? void : T;

/** An implementation of each method in the table. Params arrive checked. */
export type Handlers = {
  [M in CallableMethod]: (
    params: Params<M>,
    services: Services,
    call: CallContext,
  ) => Answer<Result<M>> | Promise<Answer<Result<M>>>;
};

/** The implementations of one subject's methods: all of those, and no others. */
export type MethodHandlers<Subject> = Pick<Handlers, keyof Subject & CallableMethod>;
