import { messageOf, StoryscopeError } from '../../protocol/errors.js';

export const EXIT = { ok: 0, failure: 1, wrongCall: 2 } as const;
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const;

/** The command was called wrongly, as opposed to having found something wrong. */
export class UsageError extends StoryscopeError {
  constructor(message: string) {
    super('INVALID_COMMAND', message);
  }
}

/** Users' text with its control characters made visible, so that it cannot steer the terminal. */
export function plain(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

const COLORS = { red: 31, green: 32, yellow: 33, blue: 34, dim: 2, bold: 1 } as const;

export function paint(color: keyof typeof COLORS, text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR
    ? `\x1b[${COLORS[color]}m${plain(text)}\x1b[0m`
    : plain(text);
}

/** Prints a line whose users' text has been through `plain` or `paint`. */
export function print(line = ''): void {
  process.stdout.write(`${line}\n`);
}

/** Ends the process once the line has been written, however long it is. */
export function printAndExit(line: string): Promise<never> {
  return new Promise(() => process.stdout.write(`${line}\n`, () => process.exit()));
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

export function warn(message: string): void {
  process.stderr.write(`${plain(message)}\n`);
}

/** Runs a check of the command's own arguments, so that its failure exits as a wrong call. */
export function checkingUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** Red for a failure, yellow for a result with reservations, and green otherwise. */
export function colorOfResult(hasFailed: boolean, hasReservations: boolean): 'red' | 'yellow' | 'green' {
  if (hasFailed) return 'red';
  return hasReservations ? 'yellow' : 'green';
}
