import type { Command } from 'commander';
import { bareProgram } from './bare-program.js';
import { addCheckCommand } from './commands/check.js';
import { addConvertCommand } from './commands/convert.js';
import { addDesktopCommand } from './commands/desktop.js';
import { addDiffCommand } from './commands/diff.js';
import { addExploreCommand } from './commands/explore/explore.js';
import { addExportCommand } from './commands/export.js';
import { addRecordCommand } from './commands/record.js';
import { addRemoteCommands } from './commands/remote.js';
import { addResolveCommand } from './commands/resolve.js';
import { addScaffoldCommands } from './commands/scaffold.js';
import { addServeCommand } from './commands/serve.js';
import { addSuggestCommand } from './commands/suggest.js';
import { addTestCommand } from './commands/test/test.js';
import { addTimelineCommand } from './commands/timeline.js';
import { addTypesCommand } from './commands/types.js';

export function createProgram(): Command {
  const program = bareProgram();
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
