/** Joins paths with forward slashes, and resolves their dots. Node's own would make `/server/share` of `//server/share`. */
export function joinPaths(folder: string, ...others: string[]): string {
  const path = [folder, ...others].filter(Boolean).join('/');
  const [start = ''] = /^\/\/(?=[^/])/.exec(folder) ?? /^\//.exec(path) ?? [];
  const names: string[] = [];
  for (const name of path.split('/'))
    if (name === '..' && (start !== '' || (names.at(-1) ?? '..') !== '..')) names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  return start + names.join('/') || '.';
}
