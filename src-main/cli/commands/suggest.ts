import type { Command } from 'commander';
import { validate } from '../../common/validate.js';
import { suggest } from '../../framework/resolving/suggestions.js';
import { parameter, recordOf } from '../../protocol/schemas/intent.js';
import { paint, plain, print, printJson } from '../output/terminal.js';
import { parseJsonOptions } from '../support/json-options.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';
import { readWorkspace, requireShallow } from './resolve.js';

export function addSuggestCommand(program: Command): void {
  workspaceCommand(program, 'suggest', 'Say what the modules can do with some values.')
    .requiredOption(
      '--parameters <json>',
      "the values, written as an intent's parameters; their names are ignored",
    )
    .action((options: CommonOptions & { parameters: string }) => {
      const given = requireShallow(parseJsonOptions({ '--parameters': options.parameters })[0]);
      const { index } = readWorkspace(options);
      const suggestions = suggest(
        validate(recordOf(parameter), Array.isArray(given) ? { ...given } : given, 'parameters'),
        index,
      );
      if (options.json) return printJson({ suggestions });
      if (suggestions.length === 0) print('No module takes these values.');
      for (const { url, action, headline } of suggestions)
        print(`${plain(headline)}  ${paint('dim', `${index.nameOf(url)}, ${action}`)}`);
    });
}
