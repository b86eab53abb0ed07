// One parameter in the composer's form, and its conversion to and from a parameter.
import { toList } from '@common/collections';
import { STRING_TYPE } from '@common/string-type';
import type { Constraint, Json, Parameter } from '@protocol';
import { parseJson, type Parsed } from '../../ui/parse-json';

export interface ParameterDraft {
  key: number;
  included: boolean;
  name: string;
  /** Several types are written with ` | ` between them. */
  type: string;
  /** The type as it came in an intent. It is sent unchanged, unless `type` is edited. */
  givenType?: Parameter['type'];
  form: 'json' | 'text' | 'entity';
  text: string;
  /** What the module says of it, such as "optional". */
  note: string;
  /** It is edited as JSON, though its schema would give a form. */
  withoutForm?: boolean;
}

/** It starts from the time, so that drafts from before a reload have other keys. */
let nextKey = Date.now();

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

/** The same content in another form, where that form can hold it; else the text as it is. */
export function rewritten({ form, text }: ParameterDraft, wanted: ParameterDraft['form']): string {
  if (form === 'text' && wanted === 'json') return JSON.stringify(text);
  const { value } = form === 'json' && wanted === 'text' ? parseJson<Json>(text) : {};
  // A text area turns a carriage return into a line feed.
  return typeof value === 'string' && !value.includes('\r') ? value : text;
}

const typeText = (type: Parameter['type']): string => toList(type ?? []).join(' | ');

export function draftOf(name: string, parameter: Parameter): ParameterDraft {
  const type = typeText(parameter.type);
  return {
    key: nextKey++,
    included: true,
    name,
    type,
    givenType: parameter.type,
    note: '',
    ...contentOf(parameter, type),
  };
}

export function draftFor(
  { name, types, required, direction }: Constraint,
  recent: Parameter | undefined,
): ParameterDraft {
  const type = types[0] ?? '';
  const isOutput = direction === 'output';
  const start = isOutput ? {} : (recent ?? (type === STRING_TYPE ? { value: '' } : {}));
  const inputNote = required ? '' : 'optional';
  return {
    ...draftOf(name, { ...start, type }),
    givenType: undefined,
    included: required || isOutput,
    note: isOutput ? 'output' : inputNote,
  };
}

export function parameterOf({ type, givenType, form, text }: ParameterDraft): Parsed<Parameter> {
  const given = givenType !== undefined && typeText(givenType) === type ? { type: givenType } : undefined;
  if (form === 'entity') return { value: { ...given, entity: text.trim() } };
  const types = type
    .split(' | ')
    .map((one) => one.trim())
    .filter(Boolean);
  const typed = given ?? (types.length === 0 ? {} : { type: types.length === 1 ? types[0] : types });
  if (form === 'text') return { value: { ...typed, value: text } };
  if (!text.trim()) return { value: typed };
  const parsed = parseJson<Json>(text);
  return parsed.problem === undefined ? { ...parsed, value: { ...typed, value: parsed.value } } : parsed;
}
