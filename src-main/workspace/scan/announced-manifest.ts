import { quote } from '../../common/text/words.js';
import { moduleUrl } from '../../manifest/naming.js';
import { invalidCommand, limitExceeded } from '../../protocol/errors.js';
import { MAX_FILE_BYTES } from '../../protocol/limits.js';
import { isObject, type Json } from '../../protocol/values.js';
import { readSource, type Source } from './parsed-files.js';

/** Reads a manifest that an attached process sent. It gets a path in a hidden folder, which is never scanned. */
export function readAnnouncement(
  root: string,
  name: string | undefined,
  manifest: Json,
): { path: string; url: string; source: Source } {
  if (name === undefined || !/^[^/\\#]+$/.test(name) || /^\.+$/.test(name)) {
    throw invalidCommand('A manifest that is not on disk needs a name for its module, without "/" or "#".');
  }
  const text = typeof manifest === 'string' ? manifest : JSON.stringify(manifest, null, 2);
  if (text.length > MAX_FILE_BYTES) throw limitExceeded('A manifest is limited to 1 MiB.');
  const path = `${root}/.announced/${name}/meta/${isObject(manifest) && 'facets' in manifest ? `${name}.cmx` : 'module'}`;
  const source = readSource(path, 'manifest', { text });
  const error = source.diagnostics.find(({ severity }) => severity === 'error');
  if (error || source.kind !== 'manifest' || !source.declaration) {
    throw invalidCommand(
      `The manifest of ${quote(name)} cannot be indexed. ${error?.message ?? 'It declares no module.'}`,
    );
  }
  return { path, url: moduleUrl(path), source };
}
