import type { TextPattern } from '../../../automation/match.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation } from '../kind.js';
import { isNamed, latestOf } from '../observations.js';
import { describeIdentity, readValue, replaceWithActual } from './shared.js';

export const moduleExpectation: KindOfExpectation<'module', TextPattern> = {
  read: readValue,
  observe: (wanted, { instance, events }) => [
    {
      what: 'the module',
      wanted,
      actual: instance?.moduleName,
      difference: instance && isNamed(instance.url, wanted) ? undefined : '',
      at: latestOf(events, 'intent'),
    },
  ],
  describe: (_written, _isDenied, whole) => (whole.outcome ? [] : describeIdentity(whole)),
  revise: replaceWithActual('module'),
  record: ({ sent, nameOf }) => (sent?.kind === 'intent' ? escapeReferences(nameOf(sent.url)) : undefined),
  toMatchers: (module, { state, outcome }) =>
    state || outcome === 'reused' ? [] : [['toBeRunning', module]],
};
