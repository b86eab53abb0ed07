// All that the composer shows, as one value.
import type { Parameter, SurfaceRelation } from '@protocol';
import type { Declarer } from '../../state/workspace-store';
import type { IntentForm } from './intent-form';
import { draftFor, type ParameterDraft } from './parameter-draft';

/** It need not be a valid intent. */
export interface Composition extends IntentForm {
  /** The action that the parameters belong to, while another is being typed. */
  laidOutFor: string;
  /** The intent as text, while it is edited as raw JSON. */
  raw: string | null;
  name: string;
  /** The name of an intent that was loaded. It is not trimmed, as a typed one is. */
  givenName: string;
  senderLane: string;
  relation: SurfaceRelation;
  /** It holds typed values that are nowhere else. */
  isEdited: boolean;
}

export function blankComposition(): Composition {
  return {
    action: '',
    handler: '',
    parameters: [],
    laidOutFor: '',
    raw: null,
    name: '',
    givenName: '',
    senderLane: '',
    relation: {},
    isEdited: false,
  };
}

/** The parameters of the first filter, and unticked, those that the others add. Text in `typed` is kept. */
export function layOutParameters(
  declarers: Declarer[],
  typed: ParameterDraft[],
  recentValue: (name: string, type: string) => Parameter | undefined,
): ParameterDraft[] {
  const drafts = new Map<string, ParameterDraft>();
  for (const { entry, filter } of declarers) {
    for (const constraint of filter.parameters.filter(({ name }) => !drafts.has(name))) {
      const fresh = draftFor(constraint, recentValue(constraint.name, constraint.types[0] ?? ''));
      const kept = typed.find(({ name, type }) => name === fresh.name && type === fresh.type);
      const draft = kept ? { ...fresh, form: kept.form, text: kept.text } : fresh;
      const isFirst = filter === declarers[0]?.filter;
      drafts.set(constraint.name, isFirst ? draft : { ...draft, included: false, note: `for ${entry.name}` });
    }
  }
  return [...drafts.values()];
}
