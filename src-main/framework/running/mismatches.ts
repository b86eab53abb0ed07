import { quote } from '../../common/text/words.js';
import { StoryscopeError, type Failure } from '../../protocol/errors.js';
import type { TypeMismatch } from '../../protocol/schemas/intent.js';
import type { Thrown } from '../../protocol/schemas/thrown.js';
import type { Intent, Json } from '../../protocol/values.js';
import type { Placement, WorkspaceView } from '../host-interfaces.js';
import { laneOf } from '../paths.js';
import { mismatchOf } from '../resolving/type-checks.js';

/** A handler's result after the check against its schema. */
export type CheckedResult =
  | { result: Json; mismatch?: TypeMismatch }
  | { error: Failure; thrown?: Thrown; mismatch?: TypeMismatch; refused?: Json };

/** Turns a mismatch into a failure, unless the settings make mismatches warnings. */
export function refusalOf(
  mismatch: TypeMismatch | undefined,
  { settings }: WorkspaceView,
): Failure | undefined {
  return mismatch && settings.schemaMismatch !== 'warning'
    ? { status: 'TYPE_MISMATCH', message: mismatch.message }
    : undefined;
}

/** The error to throw for a failure, with the place of the mismatch or the handler's stack as details. */
export function errorFor(
  { status, message }: Failure,
  mismatch: TypeMismatch | undefined,
  thrown?: Thrown,
): StoryscopeError {
  const { type, pointer, parameter } = mismatch ?? {};
  const place = type !== undefined && pointer !== undefined && { type, pointer };
  return new StoryscopeError(status, message, {
    ...place,
    ...(parameter !== undefined && { parameter }),
    ...(thrown && { stack: thrown.stack }),
  });
}

/** Checks a result against the type that the module's template names for the action. */
export function checkResult(
  result: Json,
  action: Intent['action'],
  { url, path, runner }: Placement,
  workspace: WorkspaceView,
): CheckedResult {
  const { index } = workspace;
  // A stub with no configured result returns null, which is not checked.
  if (index.schemas.size === 0 || (runner === 'stub' && result === null)) return { result };
  const type = index.get(url)?.intentFilters.find((filter) => filter.action === action)?.result;
  const subject = `The ${runner === 'stub' ? "stub's " : ''}result of ${quote(laneOf(path))}`;
  const mismatch = type === undefined ? undefined : mismatchOf(index.schemas, [type], result, subject);
  const error = refusalOf(mismatch, workspace);
  return error ? { error, mismatch, refused: result } : { result, mismatch };
}
