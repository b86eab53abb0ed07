// The composer's form, and the way between it and an intent.
import { toList } from '@common/collections';
import type { Constraint, Intent, Json, Parameter } from '@protocol';
import { parseJson, type Parsed } from '../../ui/parse-json';

export const STRING_TYPE = 'com.google.fuchsia.string';

export interface ParameterDraft {
  key: number;
  included: boolean;
  name: string;
  /** Several types are written with ` | ` between them. */
  type: string;
  form: 'json' | 'text' | 'entity';
  text: string;
  /** What the module says of it, such as "optional". */
  note: string;
}

let nextKey = 1;

/** Short values on one line, long ones laid out, and huge ones left compact. */
export function toText(value: Json): string {
  const compact = JSON.stringify(value);
  if (compact.length > 20_000) return compact;
  return compact.length > 72
    ? JSON.stringify(value, null, 2)
    : JSON.stringify(value, null, 1).replace(/\n */g, ' ');
}

export function contentOf({ value, entity }: Parameter, type: string): Pick<ParameterDraft, 'form' | 'text'> {
  if (entity !== undefined) return { form: 'entity', text: entity };
  const stringTyped = type === '' || type === STRING_TYPE;
  if (stringTyped && typeof value === 'string' && !/[\r\n]/.test(value)) return { form: 'text', text: value };
  return { form: 'json', text: value === undefined ? '' : toText(value) };
}

export function draftOf(name: string, parameter: Parameter): ParameterDraft {
  const type = toList(parameter.type ?? []).join(' | ');
  return { key: nextKey++, included: true, name, type, note: '', ...contentOf(parameter, type) };
}

export function draftFor(
  { name, types, required, direction }: Constraint,
  recent: Parameter | undefined,
): ParameterDraft {
  const type = types[0] ?? '';
  const isOutput = direction === 'output';
  const start = isOutput ? {} : (recent ?? (type === STRING_TYPE ? { value: '' } : {}));
  return {
    ...draftOf(name, { ...start, type }),
    included: required || isOutput,
    note: isOutput ? 'output' : required ? '' : 'optional',
  };
}

export function parameterOf({ type, form, text }: ParameterDraft): Parsed<Parameter> {
  if (form === 'entity') return { value: { entity: text.trim() } };
  const types = type
    .split(' | ')
    .map((one) => one.trim())
    .filter(Boolean);
  const typed = types.length === 0 ? {} : { type: types.length === 1 ? types[0] : types };
  if (form === 'text') return { value: { ...typed, value: text } };
  if (!text.trim()) return { value: typed };
  const { value, problem } = parseJson<Json>(text);
  return problem === undefined ? { value: { ...typed, value } } : { problem };
}

export function intentOf(action: string, handler: string, drafts: ParameterDraft[]): Parsed<Intent> {
  const parameters = new Map<string, Parameter>();
  for (const draft of drafts.filter(({ included }) => included)) {
    const { value, problem } = parameterOf(draft);
    if (!draft.name) return { problem: 'A parameter has no name.' };
    if (problem !== undefined) return { problem: `The value of “${draft.name}” is not JSON.` };
    if (parameters.has(draft.name)) return { problem: `Two parameters are named “${draft.name}”.` };
    parameters.set(draft.name, value);
  }
  return {
    value: {
      ...(action.trim() && { action: action.trim() }),
      ...(handler.trim() && { handler: handler.trim() }),
      ...(parameters.size > 0 && { parameters: Object.fromEntries(parameters) }),
    },
  };
}
