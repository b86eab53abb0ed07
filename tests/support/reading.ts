import { fixAll } from '../../src-main/diagnostics/fix-all.js';
import { assess } from '../../src-main/manifest/assess.js';
import { moduleUrl } from '../../src-main/manifest/naming.js';
import { readManifest } from '../../src-main/manifest/read-manifest.js';
import { readTemplate } from '../../src-main/manifest/template.js';
import { decode } from '../../src-main/workspace/fs/encoding.js';

export const PATH = '/w/pkg/meta/module';

/** Reads a manifest as the workspace would, but alone, and as if its executable were there. */
export function reading(
  content: string | Buffer | object,
  { path = PATH, template = undefined as object | undefined } = {},
) {
  const { text, fault } = decode(
    Buffer.isBuffer(content)
      ? content
      : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content, null, 2)),
  );
  const read = readManifest(path, text, fault);
  const { module, diagnostics } = assess(read, {
    url: moduleUrl(path),
    urlTakenBy: undefined,
    template: template && (readTemplate(JSON.stringify(template)).template ?? 'broken'),
    cannotRun: null,
    similarTypes: new Map(),
  });
  return {
    read,
    text,
    dialect: read.dialect,
    module,
    diagnostics,
    codes: diagnostics.map(({ code }) => code),
    places: diagnostics.map(({ code, line, column }) => `${line}:${column} ${code}`),
    /** Each filter as `action(name: type|type, …)`. */
    filters: module?.intentFilters.map(
      ({ action, parameters }) =>
        `${action}(${parameters.map(({ name, types }) => `${name}: ${types.join('|')}`).join(', ')})`,
    ),
  };
}

export const fixed = (text: string, path = PATH) =>
  fixAll(text, (current) => readManifest(path, current).diagnostics).text;
