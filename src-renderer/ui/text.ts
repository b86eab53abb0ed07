/** Shows control characters, such as the escape of an ANSI code, as their Unicode pictures. */
export function visible(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) =>
    control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '\ufffd',
  );
}

export function matchesAll(text: string, query: string): boolean {
  const haystack = text.toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

/** An instance's own name, from its lane. A slash within a name is escaped there. */
export function ownName(lane: string | null): string {
  return /(?:\\.|[^/\\])+$/.exec(lane ?? '')?.[0].replace(/\\(.)/g, '$1') ?? 'console';
}
