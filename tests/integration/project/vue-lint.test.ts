// The linter's rules that use types are only as good as the types that they get for a component.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'vue/compiler-sfc';
import { vueScriptParser } from '../../../scripts/lib/vue-script-parser.js';
import { read, ROOT } from '../../support/files.js';

function parseScript(component: string) {
  const filePath = join(ROOT, 'src-renderer', component);
  const script = parse(read(filePath)).descriptor.scriptSetup.content;
  return vueScriptParser.parseForESLint(script, {
    filePath,
    projectService: true,
    extraFileExtensions: ['.vue'],
  });
}

test('components share one program, which knows the types of what they import', () => {
  const { ast, services } = parseScript('panels/stage/StagePane.vue');
  const { specifiers } = ast.body.find(({ source }) => source?.value.includes('-store'));
  const type = services.getTypeAtLocation(specifiers[0].local);
  expect(services.program.getTypeChecker().typeToString(type)).toMatch(/StoreDefinition<"selection"/);
  expect(parseScript('panels/stories/StoryPane.vue').services.program === services.program).toBe(true);
});
