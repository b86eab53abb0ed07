import { Command } from 'commander';
import { installation } from '../installation/installation.js';
import { addCheckCommand } from './check.js';
import { addConvertCommand } from './convert.js';
import { addDesktopCommand } from './desktop.js';
import { addDiffCommand } from './diff.js';
import { addExploreCommand } from './explore.js';
import { addExportCommand } from './export.js';
import { addRecordCommand } from './record.js';
import { addRemoteCommands } from './remote.js';
import { addResolveCommand } from './resolve.js';
import { addScaffoldCommands } from './scaffold.js';
import { addServeCommand } from './serve.js';
import { addSuggestCommand } from './suggest.js';
import { addTestCommand } from './test.js';
import { addTimelineCommand } from './timeline.js';
import { addTypesCommand } from './types.js';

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

export function createProgram(): Command {
  const program = new Command('storyscope')
    .description("A console for stories: Fuchsia Modular's intent framework on your own machine.")
    .version(installation.version)
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  for (const add of [
    addDesktopCommand,
    addServeCommand,
    addScaffoldCommands,
    addCheckCommand,
    addTypesCommand,
    addConvertCommand,
    addResolveCommand,
    addSuggestCommand,
    addRemoteCommands,
    addTimelineCommand,
    addRecordCommand,
    addExportCommand,
    addDiffCommand,
    addTestCommand,
    addExploreCommand,
  ])
    add(program);
  return program;
}
