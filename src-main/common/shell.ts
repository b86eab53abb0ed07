// Commands for a person to paste into a terminal.
export type Shell = 'posix' | 'powershell';

/** Quotes a text, if needed, so that the shell reads it as one word. */
export function shellWord(text: string, shell: Shell): string {
  if (shell === 'posix') return /^[\w./:@=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
  return /^[a-z][\w-]*$/i.test(text) ? text : powerShellText(text);
}

/** PowerShell takes curly quotes for straight ones. */
function powerShellText(text: string): string {
  return `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
}

export interface Invocation {
  cwd: string;
  variables: Record<string, string>;
  words: string[];
}

export function shellCommand({ cwd, variables, words }: Invocation, shell: Shell): string {
  const quoted = (all: string[]): string => all.map((word) => shellWord(word, shell)).join(' ');
  const pairs = Object.entries(variables);
  if (shell === 'posix')
    return `cd ${quoted([cwd])} && env ${quoted([...pairs.map((pair) => pair.join('=')), ...words])}`;
  const settings = pairs.map(([name, value]) => {
    const variable = /^\w+$/.test(name) ? `$env:${name}` : `\${env:${name.replace(/[`{}]/g, '`$&')}}`;
    return `${variable} = ${powerShellText(value)}`;
  });
  return [`Set-Location -LiteralPath ${quoted([cwd])}`, ...settings, `& ${quoted(words)}`].join('; ');
}
