// The explorer on a part of its corpus. `npm run bench:explore` has all of it.
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { score } from '../../support/corpus/score.js';
import { BOUNDS, LONG, named } from '../../support/exploring.js';

test(
  'each kind of fault is one finding, cut to its fewest steps, that fails now and passes once fixed',
  { timeout: LONG },
  () => {
    const specimens = named(
      'dead-button',
      'late-timer',
      'kept-lock',
      'wrong-output',
      'drops-the-newer',
      'lost-update',
    );
    const { findings } = score(specimens, 1, '--steps', '250', ...BOUNDS);
    expect(
      findings.map(({ module, kind, steps, failsNow, passesFixed }) => [
        module,
        kind,
        steps,
        failsNow && passesFixed,
      ]),
    ).toEqual([
      ['dead-button', 'throw', 3, true],
      ['drops-the-newer', 'race', 2, true],
      ['kept-lock', 'hang', 2, true],
      ['late-timer', 'crash', 1, true],
      ['lost-update', 'race', 2, true],
      ['wrong-output', 'contract', 2, true],
    ]);
    const { frame, text } = findings[3];
    expect(frame).toMatchObject({ file: 'late-timer/main.ts', line: 11 });
    expect(parse(text).steps[0].add.parameters.person.value).toEqual({ name: 'a' });
  },
);

test(
  'a counter, a clock, a random id, a dropped intent and a wait for a tap are no findings',
  { timeout: LONG },
  () => {
    const specimens = named(
      'counter',
      'clock',
      'random-ids',
      'drops-superseded',
      'cancels-superseded',
      'waits-for-a-tap',
    );
    const { findings, coverage } = score(specimens, 1, '--steps', '70', ...BOUNDS);
    expect(findings).toEqual([]);
    expect(coverage.filter(({ steps }) => steps >= 40)).toHaveLength(6);
  },
);
