import type { Command } from 'commander';
import { bareProgram } from './bare-program.js';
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
