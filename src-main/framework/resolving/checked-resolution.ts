import { quote } from '../../common/text/words.js';
import type { Reason, Resolution, TypeMismatch } from '../../protocol/schemas/intent.js';
import type { IntentFilter } from '../../protocol/schemas/modules.js';
import type { Json } from '../../protocol/values.js';
import { mismatchOf, takenAs, type TypeSchemas } from './type-checks.js';

export interface OfferedValue {
  name: string;
  types: string[];
  value: Json | undefined;
}

export const uncheckedWarning = (type: string): string =>
  `The definition of ${quote(type)} has errors, so values of that type are not checked.`;

/** Checks the values of a resolved intent against their schemas, and drops the candidates that they do not fit. */
export function withSchemas(
  given: Resolution,
  values: OfferedValue[],
  filterOf: (url: string) => IntentFilter | undefined,
  schemas: TypeSchemas,
  onMismatch: 'error' | 'warning',
): Resolution {
  const mismatchFor = (filter: IntentFilter | undefined): TypeMismatch | undefined => {
    for (const { name, types, value } of values) {
      const taken = takenAs(types, filter?.parameters.find((declared) => declared.name === name)?.types);
      const mismatch = mismatchOf(schemas, taken, value, `The parameter ${quote(name)}`);
      if (mismatch) return { ...mismatch, parameter: name };
    }
    return undefined;
  };
  // If each value has one type, all candidates get the same answer, so the values are checked only once.
  const isSameForAll = values.every(({ types }) => types.length === 1);
  const forAll = isSameForAll ? mismatchFor(undefined) : undefined;
  const broken = values.flatMap(({ types }) => types.filter((type) => schemas.get(type) === 'broken'));
  const unchecked = [...new Set(broken)];
  const resolution = unchecked.length > 0 ? { ...given, unchecked } : given;
  const warnings = [...unchecked.map(uncheckedWarning), ...resolution.warnings];

  const checked = resolution.candidates.map((candidate) => ({
    candidate,
    mismatch: isSameForAll ? forAll : mismatchFor(filterOf(candidate.url)),
  }));
  const fitting = checked.flatMap(({ candidate, mismatch }) => (mismatch ? [] : [candidate]));
  const mismatch = fitting.length === 0 ? checked[0]?.mismatch : undefined;
  if (mismatch && onMismatch === 'warning')
    return { ...resolution, mismatch, warnings: [mismatch.message, ...warnings] };
  if (mismatch)
    return {
      ...resolution,
      status: 'TYPE_MISMATCH',
      message: mismatch.message,
      candidates: [],
      rejected: [],
      mismatch,
      warnings,
    };
  const mismatched = checked.flatMap(({ candidate: { url }, mismatch: own }) => {
    if (!own) return [];
    const reason: Reason = { code: 'type-mismatch', message: `cannot take the values. ${own.message}` };
    return [{ url, reasons: [reason] }];
  });
  return { ...resolution, candidates: fitting, rejected: [...mismatched, ...resolution.rejected], warnings };
}
