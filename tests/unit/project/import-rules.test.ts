import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';
import typescript from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { parse } from 'vue/compiler-sfc';
import { root } from '../../../scripts/lib/run.js';

describe('the linter', () => {
  // The snippets are in no project, and the import rules need no types.
  const eslint = new ESLint({ cwd: root, overrideConfig: typescript.configs.disableTypeChecked });

  async function complaints(file: string, code: string, rule = 'storyscope/imports') {
    const text = file.endsWith('.vue') ? `<script setup lang="ts">\n${code}\n</script>\n` : code;
    const [result] = await eslint.lintText(text, { filePath: join(root, file) });
    return result.messages
      .filter(({ ruleId }) => ruleId === null || ruleId === rule)
      .map(({ message }) => message);
  }

  test.each([
    ['src-renderer/ui/Any.vue', '../state/toasts-store', 'ui may import: nothing'],
    ['src-renderer/ui/any.ts', '../bus/bus-store', 'ui may import: nothing'],
    ['src-renderer/bus/any.ts', '../ui/text', 'bus may import: nothing'],
    ['src-renderer/state/any.ts', '../panels/logs/logs-store', 'state may import: ui, bus'],
    ['src-renderer/state/any.ts', '/shell/command', 'state may import'],
    ['src-renderer/panels/logs/Any.vue', '../../shell/TopBar.vue', 'panels may import'],
    ['src-renderer/panels/logs/Any.vue', '../stage/StagePane.vue', 'no other panel'],
    ['src-renderer/panels/logs/any.ts', './../../panels/stage/StagePane.vue', 'no other panel'],
    ['src-renderer/panels/logs/any.ts', '../unheard-of/any', 'no other panel'],
    ['src-renderer/panels/unheard-of/any.ts', '../logs/logs-store', 'no other panel'],
    ['src-renderer/panels/unheard-of/a/b/any.ts', '../../../logs/logs-store', 'no other panel'],
    ['src-renderer/unheard-of/any.ts', '../ui/text', 'Give unheard-of its place'],
    ['src-renderer/shell/any.ts', '../unheard-of/any', 'shell may import'],
    ['src-renderer/shell/any.ts', '../../src-main/common/words', 'only @common'],
    ['src-renderer/shell/any.ts', '@common/../host/host', 'only @common'],
    ['src-renderer/shell/any.ts', '@protocol/schemas/events', 'only @common'],
    ['src-renderer/controls/any.ts', '../panels/logs/logs-store', 'controls may import'],
    ['src-renderer/shell/any.ts', 'node:fs', 'no Node'],
    ['src-renderer/shell/any.ts', 'electron', 'Only src-main/electron'],
    ['src-main/framework/any.ts', 'fs', 'no Node'],
    ['src-main/framework/a/any.ts', '../../host/host.js', 'framework may import'],
    ['src-main/installation/any.ts', '../workspace/workspace.js', 'installation may import'],
    ['src-main/host/any.ts', '../../src-renderer/bus/transport.js', 'host may import'],
    ['src-main/host/any.ts', 'electron', 'Only src-main/electron'],
    ['src-preload/any.ts', '../src-main/common/words.js', 'the protocol alone'],
  ])('refuses %s any kind of import of %s', async (file, specifier, reason) => {
    const ways = [
      `import '${specifier}';`,
      `import type { A } from '${specifier}';`,
      `export { b } from '${specifier}';`,
      `export * from '${specifier}';`,
      `void import('${specifier}');`,
      `type C = import('${specifier}').C;`,
    ];
    expect(await complaints(file, ways.join('\n'))).toEqual(ways.map(() => expect.stringContaining(reason)));
  });

  test.each([
    ['src-renderer/ui/Any.vue', '@common/words'],
    ['src-renderer/bus/any.ts', '@protocol/errors'],
    ['src-renderer/state/any.ts', '../bus/use-query'],
    ['src-renderer/panels/unheard-of/Any.vue', '../../state/selection-store'],
    ['src-renderer/panels/unheard-of/a/any.ts', '../../../ui/text'],
    ['src-renderer/panels/unheard-of/a/any.ts', '../shell/own'],
    ['src-renderer/shell/Any.vue', '../panels/unheard-of/Any.vue'],
    ['src-main/launcher/any.ts', '../installation/any.js'],
    ['src-main/host/any.ts', 'node:fs'],
    ['src-preload/any.ts', 'electron'],
  ])('lets %s import %s', async (file, specifier) => {
    expect(await complaints(file, `import '${specifier}';\nvoid import('${specifier}');`)).toEqual([]);
  });

  test('gives the renderer the types of the protocol, and none of its schemas', async () => {
    expect(await complaints('src-renderer/ui/any.ts', `import type { A } from '@protocol';`)).toEqual([]);
    expect(await complaints('src-renderer/ui/any.ts', `import { a } from '@protocol';`)).toHaveLength(1);
  });

  test.each([
    ["import { writeFileSync } from 'node:fs';", 'no-restricted-imports', 'disk/write-file.ts'],
    ["import { writeFile } from 'fs/promises';", 'no-restricted-imports', 'disk/write-file.ts'],
    ["import * as fs from 'node:fs';", 'no-restricted-imports', 'disk/write-file.ts'],
    ["import { setTimeout as wait } from 'node:timers/promises';", 'no-restricted-syntax', 'timing/clock.ts'],
    ['setTimeout(fail, 1000);', 'no-restricted-syntax', 'timing/clock.ts'],
    ['const end = Date.now() + 1000;', 'no-restricted-syntax', 'timing/clock.ts'],
    ['const start = performance.now();', 'no-restricted-syntax', 'timing/clock.ts'],
  ])('refuses %s', async (code, rule, remedy) => {
    expect(await complaints('src-main/host/any.ts', code, rule)).toEqual([expect.stringContaining(remedy)]);
  });

  test('refuses an import whose path is computed', async () => {
    expect(await complaints('src-renderer/ui/any.ts', 'void import(`../${name}.ts`);')).toEqual([
      expect.stringContaining('plain string'),
    ]);
  });
});

type Edge = [from: string, to: string];

/** Every import between the files under a folder, dynamic ones and those of types included. */
function importsUnder(folder: string): Edge[] {
  const files = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll(sep, '/'))
    .filter((file) => /\.(ts|vue)$/.test(file));
  return files.flatMap((file) =>
    ts
      .preProcessFile(scriptOf(join(root, folder, file)))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => posix.join(posix.dirname(file), fileName).replace(/\.js$/, ''))
      .flatMap((path) => [path, `${path}.ts`, `${path}/index.ts`].filter((one) => files.includes(one)))
      .map((target): Edge => [file, target]),
  );
}

function scriptOf(path: string): string {
  const text = readFileSync(path, 'utf8');
  if (!path.endsWith('.vue')) return text;
  const { script, scriptSetup } = parse(text).descriptor;
  return `${script?.content ?? ''}\n${scriptSetup?.content ?? ''}`;
}

/** Each import as one between the two sibling folders, at any depth, where its ends part. */
function betweenFolders(imports: Edge[]): Edge[] {
  return imports.flatMap((ends): Edge[] => {
    const [from, to] = ends.map((file) => file.split('/').slice(0, -1));
    const depth = from.findIndex((step, index) => step !== to[index]) + 1;
    if (depth === 0 || depth > to.length) return [];
    return [[from.slice(0, depth).join('/'), to.slice(0, depth).join('/')]];
  });
}

function cyclesIn(edges: Edge[]): string[] {
  const cycles = new Set<string>();
  const finished = new Set<string>();
  function visit(node: string, trail: string[]) {
    if (trail.includes(node)) cycles.add([...trail.slice(trail.indexOf(node)), node].join(' → '));
    else if (!finished.has(node)) {
      for (const [from, to] of edges) if (from === node) visit(to, [...trail, node]);
      finished.add(node);
    }
  }
  for (const [from] of edges) visit(from, []);
  return [...cycles];
}

describe('import cycles', () => {
  test('are found between folders whose files have none', () => {
    const imports: Edge[] = [
      ['top/a/one.ts', 'top/b/deep/two.ts'],
      ['top/b/three.ts', 'top/a/four.ts'],
    ];
    expect(cyclesIn(imports)).toEqual([]);
    expect(cyclesIn(betweenFolders(imports))).toEqual(['top/a → top/b → top/a']);
  });

  test.each(['src-renderer', 'src-main'])('join no files and no folders of %s', (folder) => {
    const imports = importsUnder(folder);
    expect(imports).not.toEqual([]);
    expect(cyclesIn(imports)).toEqual([]);
    expect(cyclesIn(betweenFolders(imports))).toEqual([]);
  });
});
