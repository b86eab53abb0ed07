// A `.cmx` with no module facet may be a test or a service, so it is a module only once the settings name it.
import { ModuleNames, type UnnamedComponent } from '../../manifest/module-names.js';
import type { Source } from '../scan/parsed-files.js';
import type { Settings } from '../settings/settings.js';
import { UrlOwners } from './url-owners.js';

/**
 * Gives a declaration, in `sources`, to each component that the settings name. A name that a declared module has
 * means that module. Returns the other components.
 */
export function declareNamedComponents(
  sources: Map<string, Source>,
  root: string | null,
  { modules, agents, packages }: Settings,
): UnnamedComponent[] {
  const components = new Map<string, Source>();
  for (const [path, source] of sources)
    if (source.kind === 'manifest' && source.component)
      components.set(path, { ...source, declaration: source.component });
  if (components.size === 0) return [];

  const declared = new ModuleNames(new UrlOwners(sources, root, packages).byUrl.keys());
  const { byUrl } = new UrlOwners(components, root, packages);
  const names = new ModuleNames(byUrl.keys());
  const named = new Set(
    [...Object.keys(modules), ...agents].map((name) => !declared.urlOf(name) && names.urlOf(name)),
  );
  return [...byUrl].flatMap(([url, path]) => {
    const component = components.get(path);
    if (!named.has(url) || !component)
      return [{ url, file: path.slice(root === null ? 0 : root.length + 1) }];
    sources.set(path, component);
    return [];
  });
}
