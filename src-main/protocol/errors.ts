import type { JsonObject } from './values.js';

export const STATUSES = [
  'INVALID_COMMAND',
  'NO_MODULES_FOUND',
  'UNKNOWN_HANDLER',
  'INVALID_MOD',
  'INVALID_STORY_ID',
  'LAUNCH_FAILED',
  'LAUNCH_TIMEOUT',
  'HANDLER_REJECTED',
  'MODULE_EXITED',
  'TYPE_MISMATCH',
  'LIMIT_EXCEEDED',
  'UNAUTHORIZED',
  'FILE_ERROR',
  'STORAGE_FAILED',
  'WORKSPACE_IN_USE',
  'BUS_UNAVAILABLE',
  'INTERNAL_ERROR',
] as const;

export type Status = (typeof STATUSES)[number];

export interface Failure {
  status: Status;
  message: string;
}

/** A failure with a name. It crosses the bus as a JSON-RPC error whose `data.status` is that name. */
export class StoryscopeError extends Error {
  override readonly name = 'StoryscopeError';

  constructor(
    readonly status: Status,
    message: string,
    readonly details: JsonObject = {},
  ) {
    super(message);
  }

  /** The `data` of the JSON-RPC error. Where a handler threw, `stack` is that handler's. */
  get data(): JsonObject & { status: Status; stack?: string } {
    return { ...this.details, status: this.status };
  }
}

function withStatus(status: Status): (message: string, details?: JsonObject) => StoryscopeError {
  return (message, details) => new StoryscopeError(status, message, details);
}

export const invalidCommand = withStatus('INVALID_COMMAND');
export const invalidMod = withStatus('INVALID_MOD');
export const invalidStory = withStatus('INVALID_STORY_ID');
export const unauthorized = withStatus('UNAUTHORIZED');
export const storageFailed = withStatus('STORAGE_FAILED');
export const launchFailed = withStatus('LAUNCH_FAILED');
export const busUnavailable = withStatus('BUS_UNAVAILABLE');
export const fileError = withStatus('FILE_ERROR');
export const limitExceeded = withStatus('LIMIT_EXCEEDED');

/** The connection closed before the call was answered. */
export class ConnectionClosedError extends StoryscopeError {
  constructor(message: string) {
    super('BUS_UNAVAILABLE', message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function failureOf(error: unknown): Failure {
  return {
    status: error instanceof StoryscopeError ? error.status : 'INTERNAL_ERROR',
    message: messageOf(error),
  };
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}
