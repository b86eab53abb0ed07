import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { EXIT } from './output/terminal.js';

const EXAMPLES = `
Examples:
  storyscope my-modules                 open a workspace in the desktop console
  storyscope serve --port 0             the same console, in a browser
  storyscope check .                    check every manifest below this folder
  storyscope add dinner list --intent '{"action":"com.example.restaurants.browse"}'
  storyscope timeline dinner --follow
  storyscope test --junit report.xml    run every scenario, headless
  storyscope explore maps               look for a module's bugs

Exit codes: 0 success, 1 a finding or failure, 2 a wrong call.`;

type AddCommands = (program: Command) => void;

/** In the order of the help. */
const COMMANDS: [names: string[], load: () => Promise<AddCommands>][] = [
  // "open" is the default, and suggests the others for a misspelt one, so it needs them all.
  [[], async () => (await import('./commands/desktop.js')).addDesktopCommand],
  [['serve'], async () => (await import('./commands/serve.js')).addServeCommand],
  [['init', 'new'], async () => (await import('./commands/scaffold.js')).addScaffoldCommands],
  [['check'], async () => (await import('./commands/check.js')).addCheckCommand],
  [['types'], async () => (await import('./commands/types.js')).addTypesCommand],
  [['convert'], async () => (await import('./commands/convert.js')).addConvertCommand],
  [['resolve'], async () => (await import('./commands/resolve.js')).addResolveCommand],
  [['suggest'], async () => (await import('./commands/suggest.js')).addSuggestCommand],
  [
    ['add', 'stories', 'stop', 'resume', 'delete'],
    async () => (await import('./commands/remote.js')).addRemoteCommands,
  ],
  [['timeline'], async () => (await import('./commands/timeline.js')).addTimelineCommand],
  [['record'], async () => (await import('./commands/record.js')).addRecordCommand],
  [['export'], async () => (await import('./commands/export.js')).addExportCommand],
  [['diff'], async () => (await import('./commands/diff.js')).addDiffCommand],
  [['test'], async () => (await import('./commands/test/test.js')).addTestCommand],
  [['explore'], async () => (await import('./commands/explore/explore.js')).addExploreCommand],
];

/** Loads the file of the named command alone, since most of them bring a whole host. For any other word, it loads all. */
export function loadCommands(name = ''): Promise<AddCommands[]> {
  const named = COMMANDS.filter(([names]) => names.includes(name));
  return Promise.all((named.length > 0 ? named : COMMANDS).map(([, load]) => load()));
}

export function createProgram(commands: AddCommands[]): Command {
  const program = new Command('storyscope')
    .description("A console for stories: Fuchsia Modular's intent framework on your own machine.")
    .version(version)
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  for (const add of commands) add(program);
  return program;
}

export async function parseAndRun(args: string[]): Promise<void> {
  try {
    await createProgram(await loadCommands(args[0])).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.wrongCall;
  }
}
