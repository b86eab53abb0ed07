// ESLint's parser for the scripts of Vue components.
//
// TypeScript's project service knows a component as its whole file, until ESLint hands it the script alone. It then
// rebuilds the program and its types, once for each component, which takes minutes in all. Here the components
// share one program, which has their scripts from the start.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import typescript from 'typescript-eslint';
import { parse } from 'vue/compiler-sfc';
import { root } from './run.js';

/** @type {ts.Program | undefined} */
let program;

/** @returns {ts.Program} */
function rendererProgram() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.web.json'), ts.sys.readFile);
  const vue = { extension: '.vue', isMixedContent: false, scriptKind: ts.ScriptKind.Deferred };
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, root, {}, undefined, undefined, [vue]);
  const options = { ...parsed.options, allowNonTsExtensions: true };
  const host = ts.createCompilerHost(options, true);
  host.readFile = (file) =>
    file.endsWith('.vue')
      ? (parse(readFileSync(file, 'utf8')).descriptor.scriptSetup?.content ?? '')
      : ts.sys.readFile(file);
  return ts.createProgram(parsed.fileNames, options, host);
}

/** @type {{parseForESLint(code: string, options: object): unknown}} */
const parser = typescript.parser;

export const vueScriptParser = {
  meta: { name: 'storyscope/vue-script-parser' },
  /**
   * @param {string} code
   * @param {{filePath?: string, projectService?: unknown}} options Those for a template's expressions have no service.
   * @returns {unknown}
   */
  parseForESLint(code, options) {
    if (!options.projectService) return parser.parseForESLint(code, options);
    program ??= rendererProgram();
    // An editor's unsaved text, and a generic component's script, differ from what the program has.
    const isSame = program.getSourceFile(resolve(options.filePath ?? ''))?.text === code;
    return parser.parseForESLint(
      code,
      isSame ? { ...options, projectService: false, programs: [program] } : options,
    );
  },
};
