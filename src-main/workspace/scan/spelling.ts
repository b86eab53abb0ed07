import { readdirSync } from 'node:fs';
import { getOrCreate } from '../../common/collections.js';
import { isWithin } from '../fs/paths.js';

const folded = (name: string): string => name.normalize().toLowerCase();

/** Empty for a folder that cannot be listed. */
export function namesIn(folder: string): Set<string> {
  try {
    return new Set(readdirSync(folder));
  } catch {
    return new Set();
  }
}

/**
 * A disk that ignores case finds `weather` under its old name, `Weather`, too. The returned function gives a path
 * below `root` as its folders list it. It remembers the listings, so use it for one batch of paths.
 */
export function spellingBelow(root: string): (path: string) => string {
  const listings = new Map<string, Set<string>>();
  return (path) => {
    if (path === root || !isWithin(root, path)) return path;
    let spelled = root.replace(/\/$/, '');
    for (const name of path.slice(spelled.length + 1).split('/')) {
      const names = getOrCreate(listings, spelled, () => namesIn(`${spelled}/`));
      const listed = names.has(name) ? name : [...names].find((other) => folded(other) === folded(name));
      spelled += `/${listed ?? name}`;
    }
    return spelled;
  };
}
