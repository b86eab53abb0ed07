// Escapes users' text for TypeScript source.

/** Letters that every version of TypeScript takes in a name. */
const WORD = /[A-Za-z0-9À-ÖØ-öø-žΑ-ΡΣ-Ωα-ωЀ-џぁ-ゖァ-ヺー一-龥가-힣]+/g;

export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /[\u0085\u2028\u2029]/g,
    (separator) => `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function propertyKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringLiteral(name);
}

/** The name never starts with a lower-case letter, so it cannot be a keyword. */
export function typeIdentifier(text: string): string {
  const name = (text.match(WORD) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return /^(?:\d|$)/.test(name) ? `Type${name}` : name;
}

/** A doc comment with its line end, or '' if there is no text. An `@` is escaped everywhere but in `tags`. */
export function docComment(paragraphs: unknown[], tags: string[] = []): string {
  const text = paragraphs.filter((one) => typeof one === 'string' && one.trim() !== '').join('\n\n');
  const lines = (text === '' ? [] : text.trim().split(/\r\n|[\n\r\u2028\u2029]/))
    .map((line) =>
      line
        .replace(/[\p{Cc}\p{Cs}]/gu, ' ')
        .replaceAll('*/', '*\\/')
        .replace(/(?<!\w)@/g, '\\@')
        .trimEnd(),
    )
    .concat(tags);
  if (lines.length < 2) return lines.map((line) => `/** ${line} */\n`).join('');
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

/** Braces around members, each on its own lines. */
export function braced(members: string[]): string {
  return members.length === 0 ? '{}' : `{\n${members.join('\n').replace(/^(?=.)/gm, '  ')}\n}`;
}
