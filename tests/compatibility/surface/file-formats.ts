// The files that people write: settings, scenarios and manifests. A test keeps their published schemas current.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { read, ROOT } from '../../support/files.js';
import { breaksByName } from './records.js';
import { bare, schemaBreaks } from './schema-breaks.js';

const SCHEMAS = join(ROOT, 'resources/schemas');

export function formatSurface() {
  return Object.fromEntries(
    readdirSync(SCHEMAS).map((file) => [
      file.replace('.schema.json', ''),
      bare(JSON.parse(read(SCHEMAS, file))),
    ]),
  );
}

export function formatBreaks(released, today) {
  return breaksByName(released, today, '', (old, current, name) => schemaBreaks('sent', old, current, name));
}
