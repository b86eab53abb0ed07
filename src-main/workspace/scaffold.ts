import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { STRING_TYPE } from '../common/string-type.js';
import { quote } from '../common/words.js';
import { copyTree, installation } from '../installation/installation.js';
import { FACET_KEY, LATEST_FACET_VERSION } from '../manifest/definitions.js';
import { isHiddenName } from '../manifest/naming.js';
import { StoryscopeError } from '../protocol/errors.js';
import { writeText } from './editable-file.js';
import { plainly } from './text-file.js';

export interface NewModule {
  name: string;
  action?: string;
  python?: boolean;
}

export interface Scaffolded {
  manifest: string;
  source: string;
  action: string;
}

/** Creates a package with a manifest and a module that runs. Paths are returned relative to `root`. */
export function scaffoldModule(
  root: string,
  { name, action = defaultAction(name), python = false }: NewModule,
): Scaffolded {
  if (
    !/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]{0,63}$/u.test(name) ||
    isHiddenName(name) ||
    name.toLowerCase() === 'meta'
  ) {
    throw new StoryscopeError(
      'INVALID_COMMAND',
      `${quote(name)} will not do as a module's name. Use up to 64 letters, digits, "-", "_" and ".", and not "meta".`,
    );
  }
  if (!/^[!-~]+$/.test(action))
    throw new StoryscopeError(
      'INVALID_COMMAND',
      `The action ${quote(action)} must be ASCII, without spaces.`,
    );
  const folder = join(root, name);
  if (existsSync(folder))
    throw new StoryscopeError('FILE_ERROR', `${folder} exists already. Choose another name.`);

  const binary = python ? 'bin/main.py' : 'bin/main.mjs';
  const filter = { action, parameters: [{ name: 'text', type: STRING_TYPE }] };
  const facet = {
    '@version': LATEST_FACET_VERSION,
    suggestion_headline: `Open ${name}`,
    intent_filters: [filter],
  };
  try {
    mkdirSync(folder);
    copyTree(
      join(installation.resources, 'templates', python ? 'python' : 'node'),
      join(folder, 'bin'),
      isHiddenName,
    );
  } catch (error) {
    throw new StoryscopeError('FILE_ERROR', `${folder} could not be created: ${plainly(error)}.`);
  }
  const manifest = `${name}/meta/${name}.cmx`;
  writeText(
    join(root, manifest),
    `${JSON.stringify({ program: { binary }, facets: { [FACET_KEY]: facet } }, null, 2)}\n`,
  );
  return { manifest, source: `${name}/${binary}`, action };
}

function defaultAction(name: string): string {
  return `com.example.${name.normalize('NFKD').replace(/[^!-~]/g, '') || 'open'}`;
}
