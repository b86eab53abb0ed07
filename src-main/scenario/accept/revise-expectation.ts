import { writeLine, type ViewLine } from '../../automation/view-lines.js';
import { isObject, own, type Json } from '../../protocol/values.js';
import type { Expectation } from '../../scenario-format/definition.js';
import type { Revising } from '../expectations/revising/revise-text.js';
import { reviseTexts, reviseValue, reviseView } from '../expectations/revising/revise-value.js';
import type { Unmet } from '../runner/step-judge.js';

/** The instance's view, and who is to hear of a line that has other words now. */
export interface Shown {
  lines: ViewLine[];
  renamed(before: ViewLine, after: ViewLine): void;
}

/** An entity shows its data as `value`, and a file may not have both. */
function withoutReferences(intents: Json | undefined, written: Expectation['intents']): unknown {
  return (Array.isArray(intents) ? intents : []).map((intent, index) => {
    const { parameters, ...rest } = intent as Record<string, unknown>;
    const seen = Object.entries(isObject(parameters) ? parameters : {}).map(([name, parameter]) => {
      const byReference = own(written?.[index]?.parameters, name)?.entity !== undefined;
      return [name, { ...(parameter as object), [byReference ? 'value' : 'entity']: undefined }];
    });
    return { ...rest, parameters: seen.length > 0 ? (Object.fromEntries(seen) as unknown) : undefined };
  });
}

/** The expectation with one unmet part of it brought into line with what came, as far as that can be. */
export function reviseExpectation(
  written: Expectation,
  { key = [], actual }: Unmet,
  shown: Shown,
  revising: Revising,
): Expectation {
  const [part, name = ''] = key.map(String);
  const isAccepting = revising.mode === 'accept';
  switch (part) {
    case 'outcome':
    case 'module':
    case 'process':
      revising.changes.push(JSON.stringify([part, written[part], actual]));
      return isAccepting ? { ...written, [part]: actual } : written;
    case 'result':
      return { ...written, result: reviseValue(written.result, actual, revising) as Json };
    case 'intents': {
      const intents = reviseValue(written.intents, withoutReferences(actual, written.intents), revising);
      return { ...written, intents: intents as Expectation['intents'] };
    }
    case 'links':
    case 'ownLinks':
    case 'pages':
      return {
        ...written,
        [part]: { ...written[part], [name]: reviseValue(own(written[part], name), actual, revising) },
      };
    case 'view':
      return { ...written, view: reviseView(written.view ?? [], shown.lines, revising, shown.renamed) };
    case 'text':
    case 'line':
    case 'log': {
      const old = written[part];
      const texts =
        old === undefined ? undefined : reviseTexts(old, actual as string[], part !== 'line', revising);
      if (texts) return { ...written, [part]: Array.isArray(old) ? texts : texts[0] };
      if (old === undefined || !isAccepting || part === 'log' || shown.lines.length === 0) return written;
      // No line can be told for its successor, so all of them are expected.
      revising.changes.push(JSON.stringify([old, 'view']));
      return { ...written, [part]: undefined, view: revising.volatility.steady(shown.lines.map(writeLine)) };
    }
    default:
      return written;
  }
}
