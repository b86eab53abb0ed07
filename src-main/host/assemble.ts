import type { Tokens } from '../bus/tokens.js';
import { isSourceName } from '../common/source-names.js';
import { Framework } from '../framework/framework.js';
import type { Clock } from '../framework/host-interfaces.js';
import { pathOfEvent } from '../framework/paths.js';
import { mismatchIn } from '../framework/queries/timeline-rows.js';
import { messageOf } from '../protocol/errors.js';
import type { Call } from '../protocol/methods/index.js';
import { RESULTS_FOLDER } from '../scenario-format/read-scenario.js';
import type { Store } from '../store/store.js';
import { timestamp } from '../timing/clock.js';
import { Notices } from './calls/notices.js';
import { Notifier } from './calls/notifier.js';
import { Debuggers } from './debugging/debuggers.js';
import { Explorations } from './explorer/explorations.js';
import { assemblePages, type PageParts } from './pages/assemble-pages.js';
import { DataFolders } from './profiles/data-folders.js';
import { Attachments } from './runners/attachments.js';
import { ModuleModes } from './runners/module-modes.js';
import { ProcessLauncher } from './runners/process-launcher.js';
import { Relauncher } from './runners/relauncher.js';
import { Runners } from './runners/runners.js';
import { Tour } from './runners/tour.js';
import { ScenarioResults } from './scenarios/results.js';
import { ScenarioRuns } from './scenarios/runs.js';
import { MaskedSessions } from './secrets/masked-sessions.js';
import type { Services } from './services.js';
import { Comparisons } from './timeline/comparisons.js';
import { ModuleLogs } from './timeline/module-logs.js';
import { Timelines } from './timeline/timelines.js';

export interface Parts extends PageParts {
  store: Store;
  tokens: Tokens;
  call: Call;
  quit?(): void;
  print(message: string): void;
}

/**
 * It never runs backwards. It is finer than a millisecond, because a reused instance often answers faster than that.
 */
const clock: Clock = { now: () => Math.round(timestamp() * 1000) / 1000 };

/** Builds a host's services, and subscribes each to the events of the others. */
export function assemble(parts: Parts): Services {
  const { workspace, store, tokens, stateFolder, call, busUrl, quit, print } = parts;
  const notifier = new Notifier();
  const notices = new Notices(notifier, print);
  const warn = (message: string): void => void notices.post('warning', message);
  const logs = new ModuleLogs(
    store,
    notifier,
    clock,
    (story, lane): string | undefined =>
      framework.profileOf(framework.find(story)).agents.listenerOf(story, lane)?.id,
  );
  const folders = new DataFolders(stateFolder, warn);
  const modes = new ModuleModes(workspace);
  const attachments = new Attachments(workspace);
  const processes = new ProcessLauncher({ workspace, tokens, logs, stateFolder, folders, busUrl, warn });
  const runners = new Runners(workspace.root, modes, attachments, processes, folders);
  const framework: Framework = new Framework({ clock, journals: store, launcher: runners, workspace });
  const relauncher = new Relauncher(framework, workspace, modes, runners, logs, (error) =>
    warn(messageOf(error)),
  );

  const debuggers = new Debuggers(framework, processes.ports, modes, notifier);

  const pageServices = assemblePages(parts, framework, logs, warn);
  const { pages } = pageServices;

  const shrinkDatabase = (): void => {
    try {
      store.database.shrink();
    } catch (error) {
      warn(
        `The space of deleted stories could not be given back: ${messageOf(error)}. New stories will use it.`,
      );
    }
  };

  framework.changed.subscribe(({ story, event }) => {
    notifier.touch('stories', story);
    if (event) debuggers.after(story, event);
    const mismatch = event && mismatchIn(event);
    if (event && mismatch) {
      const writer = 'from' in event ? event.from : (pathOfEvent(event) ?? []);
      // A module may ignore the call's error, so the mismatch goes in its log too.
      if (writer.length > 0)
        logs.write({ story, path: writer }, 'host', `TYPE_MISMATCH: ${mismatch.message}`);
    }
    // The index shows how many instances each module has.
    if (event?.kind === 'instance' && event.unresponsive === undefined) notifier.touchWorkspace();
    if (event || framework.find(story)) return;
    modes.forgetStory(story);
    shrinkDatabase();
  });
  framework.profileDeleted.subscribe((profile) => {
    folders.remove(profile);
    modes.forgetProfile(profile);
  });
  folders.removeAllBut(framework.profileIds);
  shrinkDatabase();
  workspace.changed.subscribe((paths) => {
    notifier.touchWorkspace();
    for (const path of paths) notifier.touch('files', workspace.catalog.relative(path));
    relauncher.reconcile();
    debuggers.reconcile();
    processes.offerSdkOnce();
  });
  workspace.touched.subscribe((paths) => {
    relauncher.filesChanged(paths.filter((path) => !pages.holds(path)));
    if (pages.filesChanged(paths)) notifier.touchWorkspace();
    for (const path of paths.filter(isSourceName)) notifier.touch('files', workspace.catalog.relative(path));
  });
  attachments.arrived.subscribe((urls) => {
    relauncher.attach(urls);
    notifier.touchWorkspace();
  });
  attachments.left.subscribe(() => notifier.touchWorkspace());
  let secretWarnings: (() => void)[] = [];
  workspace.secretValues.warned.subscribe((warnings) => {
    for (const remove of secretWarnings) remove();
    secretWarnings = warnings.map((warning) => notices.post('warning', warning));
    notifier.touchWorkspace();
  });
  store.database.failed.subscribe(({ message }) => notices.post('error', message));

  const scenarios = new ScenarioRuns(
    workspace,
    framework,
    new ScenarioResults(store, workspace),
    notifier,
    call,
    modes,
  );
  const explorations = new Explorations({ workspace, framework, modes, processes, call });
  explorations.changed.subscribe(() => notifier.touch('scenarios', RESULTS_FOLDER));
  const timelines = new Timelines(framework, store);
  return {
    workspace,
    store,
    framework,
    notifier,
    notices,
    masked: new MaskedSessions(workspace),
    logs,
    modes,
    attachments,
    processes,
    folders,
    relauncher,
    tour: new Tour(workspace, framework),
    debuggers,
    ...pageServices,
    timelines,
    comparisons: new Comparisons(framework, store),
    scenarios,
    explorations,
    call,
    busUrl,
    quit,
  };
}
