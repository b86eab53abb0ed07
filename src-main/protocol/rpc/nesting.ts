export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) return value.some((item) => nestsDeeperThan(item, levels - 1));
  // Every call comes through here, and Object.values would make a list for each object in it.
  for (const key in value)
    if (nestsDeeperThan((value as Record<string, unknown>)[key], levels - 1)) return true;
  return false;
}

/**
 * Replaces all that nests deeper than `levels` in JSON text with 0, since megabytes of brackets would take
 * gigabytes to parse. The result is still too deep to accept, and keeps the id that the error reply needs.
 */
export function pruneBelow(text: string, levels: number): string {
  let pruned = '';
  let kept = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at);
    else if ((character === '[' || character === '{') && ++depth === levels + 1)
      pruned += `${text.slice(kept, at)}0`;
    else if ((character === ']' || character === '}') && depth-- === levels + 1) kept = at + 1;
  }
  return depth > levels ? pruned : pruned + text.slice(kept);
}

/** Where the string that opens at `start` closes. */
export function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}
