import { Command } from 'commander';
import { version } from '../../package.json';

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

/** The program, before any command is added to it. */
export function bareProgram(): Command {
  return new Command('storyscope')
    .description("A console for stories: Fuchsia Modular's intent framework on your own machine.")
    .version(version)
    .addHelpText('after', EXAMPLES)
    .exitOverride();
}
