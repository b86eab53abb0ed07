// Converts between the composer's form and a whole intent.
import { sameJson } from '@common/json/same-json';
import type { Intent, Parameter } from '@protocol';
import type { Parsed } from '../../ui/parse-json';
import { draftOf, parameterOf, type ParameterDraft } from './parameter-draft';

export interface IntentForm {
  action: string;
  handler: string;
  parameters: ParameterDraft[];
}

export function intentOf({ action, handler, parameters: drafts }: IntentForm): Parsed<Intent> {
  const parameters = new Map<string, Parameter>();
  for (const draft of drafts.filter(({ included }) => included)) {
    const { value, problem, malformed } = parameterOf(draft);
    if (!draft.name) return { problem: 'A parameter has no name.' };
    if (malformed) return { problem: `The value of “${draft.name}” is not JSON.` };
    if (problem !== undefined) return { problem: `In “${draft.name}”: ${problem}` };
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

/** The form for an intent, if the form gives that same intent back. */
export function formOf(intent: Intent): IntentForm | undefined {
  try {
    const form = {
      action: intent.action ?? '',
      handler: intent.handler ?? '',
      parameters: Object.entries(intent.parameters ?? {}).map(([name, given]) => draftOf(name, given)),
    };
    const { value } = intentOf(form);
    return value && sameJson({ parameters: {}, ...value }, { parameters: {}, ...intent }) ? form : undefined;
  } catch {
    // Raw JSON need not have the shape of an intent.
    return undefined;
  }
}
