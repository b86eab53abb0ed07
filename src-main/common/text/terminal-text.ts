// What a terminal makes of one line of output: carriage returns, erasing and colours.

/** A control sequence, an operating system command such as a link, or a short escape. */
const ESCAPE = String.raw`\x1b(?:\[([0-?]*)[ -/]*([@-~])|\][^\x07\x1b]*(?:\x07|\x1b\\)|[()][0-~]|[78=>M])`;
const TOKEN = new RegExp(`${ESCAPE}|[^]`, 'gu');
const COLOR_CODE = new RegExp(String.raw`\x1b\[([\d;:]*)m`, 'g');
const CONTROL = new RegExp(String.raw`[\r\x07\x08\x1b]`);
const RESET = '\x1b[0m';
/** Limits for a line that moves far to the right, or that changes colour again and again. */
const FARTHEST_COLUMN = 1000;
const LONGEST_STYLE = 200;

interface Cell {
  character: string;
  /** The colour codes in force. */
  style: string;
}

/** The line as a terminal would leave it. Colour codes are kept, and all other codes carried out or dropped. */
export function asLeftOnScreen(line: string): string {
  if (!CONTROL.test(line) || !CONTROL.test(line.replace(COLOR_CODE, ''))) return line;
  const cells: (Cell | undefined)[] = [];
  let column = 0;
  let style = '';
  for (const [token, argument = '', command] of line.matchAll(TOKEN)) {
    const count = Math.min(Number(argument) || 1, FARTHEST_COLUMN);
    if (token === '\r') column = 0;
    else if (token === '\b' || command === 'D') column = Math.max(0, column - count);
    else if (command === 'C') column = Math.max(column, Math.min(column + count, FARTHEST_COLUMN));
    else if (command === 'G') column = count - 1;
    else if (command === 'm')
      style = /^0*$/.test(argument) ? '' : (style.length > LONGEST_STYLE ? '' : style) + token;
    else if (command === 'K' || command === 'J') {
      if (argument === '1') cells.fill(undefined, 0, column + 1);
      else cells.length = argument === '2' ? 0 : Math.min(cells.length, column);
    } else if (token !== '\x07' && (token === '\x1b' || !token.startsWith('\x1b')))
      cells[column++] = { character: token, style };
  }
  let text = '';
  let current = '';
  for (const cell of cells) {
    const { character = ' ', style: wanted = '' } = cell ?? {};
    if (wanted !== current) text += (current && RESET) + wanted;
    text += character;
    current = wanted;
  }
  return text + (current && RESET);
}

/** The text that a person sees in a line of output. */
export function visibleText(line: string): string {
  return asLeftOnScreen(line).replace(COLOR_CODE, '');
}

const COLORS = [null, 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', null] as const;

export interface StyledText {
  text: string;
  /** Black, white and the colours beyond the first sixteen are left to the theme. */
  color: (typeof COLORS)[number];
  bold: boolean;
}

/** The visible text, in runs of one style. */
export function styledRuns(line: string): StyledText[] {
  const runs: StyledText[] = [];
  const style: Omit<StyledText, 'text'> = { color: null, bold: false };
  for (const [index, part] of asLeftOnScreen(line).split(COLOR_CODE).entries()) {
    if (index % 2 === 0 && part) runs.push({ text: part, ...style });
    const codes = index % 2 === 0 ? [] : part.split(';').map(Number);
    for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
      if (code === 38 || code === 48) codes.splice(0, codes[0] === 2 ? 4 : 2);
      if (code === 0 || code === 1 || code === 22) style.bold = code === 1;
      if (code === 0 || (code >= 30 && code <= 39) || (code >= 90 && code <= 97))
        style.color = COLORS[code % 10] ?? null;
    }
  }
  return runs;
}
