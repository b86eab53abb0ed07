import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { editsFor, insertAfter, withExpectations } from '../../../src-main/scenario/editor/edits.js';
import { ScenarioText, type TextEdits } from '../../../src-main/scenario-format/editor/scenario-text.js';
import { planOfText } from '../../../src-main/scenario-format/expand-includes.js';
import type { Plan } from '../../../src-main/scenario-format/plan.js';
import { expectationsOf } from '../../../src-main/scenario-format/steps.js';
import { runSync } from '../../../src-main/timing/incremental.js';
import { runs } from '../../support/arbitraries.js';
import { commentsOf, layouts } from './scenario-layouts.js';

function edited(source: string, editsOf: (plan: Plan) => TextEdits): string {
  const plan = planOfText(source);
  return runSync(ScenarioText.editing(plan.file, source, editsOf(plan).get(plan.file)!));
}

/** An edit, and the old indexes of the steps in their new order. A new step is -1. */
type Edit = (plan: Plan, step: number, to: number) => [TextEdits, number[]?];

const order = ({ steps }: Plan) => [...steps.keys()];
const expecting =
  (change: (first: object) => object[]): Edit =>
  (plan, step) => {
    const [first = { instance: 'x' }] = expectationsOf(plan.steps[step].step);
    return [withExpectations(plan.steps[step], change(first))];
  };

const EDITS: Record<string, Edit> = {
  delete: (plan, step) => [editsFor(plan, { kind: 'delete', step }), order(plan).toSpliced(step, 1)],
  move: (plan, step, to) => [
    editsFor(plan, { kind: 'move', step, to }),
    order(plan).toSpliced(step, 1).toSpliced(to, 0, step),
  ],
  insert: (plan, step) => [
    insertAfter(plan, step - 1, [{ check: 'New\n# step' }]),
    order(plan).toSpliced(step, 0, -1),
  ],
  retitle: (plan, step) => [editsFor(plan, { kind: 'title', step, title: 'New: title' })],
  'clear a title': (plan, step) => [editsFor(plan, { kind: 'title', step, title: '' })],
  tag: (plan) => [editsFor(plan, { kind: 'tags', tags: ['smoke'] })],
  'expect a text': expecting((first) => [{ ...first, text: ['Soup', 'Stew'], line: 'Menu' }]),
  'expect of another instance': expecting((first) => [
    { ...first, line: 'Menu' },
    { instance: 'y', result: { a: [1] } },
  ]),
  'accept values': expecting((first) => [{ ...first, text: 'Two\nlines', result: [0, 2, { a: 'b, c' }] }]),
  'accept less': expecting((first) => [{ ...first, text: undefined, result: [], view: [{ selected: 'A' }] }]),
};

test.each(Object.keys(EDITS))("%s: every comment that is not the step's own stays in its place", (name) => {
  fc.assert(
    fc.property(layouts, fc.nat(), fc.nat(), ({ text, steps, others }, one, another) => {
      const step = one % steps.length;
      const to = another % steps.length;
      const plan = planOfText(text);
      const [edits, places = order(plan)] = EDITS[name](plan, step, to);
      const result = edited(text, () => edits);
      expect(/(?<!\r)\n/.test(result)).toBe(!text.includes('\r'));
      const after = `${result.replaceAll('\r', '')}\n`;
      const isChanged = (place: number) =>
        place < 0 || (place === step && !/delete|move|insert|tag/.test(name));

      const values = parse(after).steps;
      expect(values).toHaveLength(places.length);
      for (const [index, place] of places.entries()) {
        if (isChanged(place)) continue;
        expect(values[index]).toEqual(plan.steps[place].step);
        if (!text.includes('|+')) expect(after).toContain(steps[place]);
      }
      // Between the same two steps; and after a move, after as many steps as before.
      const slots = places.filter((place) => place >= 0).sort();
      const wanted = [
        ...others.map(({ comment, after: count }) => ({ comment, at: count - 0.5 })),
        ...places
          .filter((place) => place >= 0)
          .flatMap((place, index) =>
            commentsOf(steps[place]).map((comment) => ({ comment, at: slots[index] })),
          ),
      ].sort((a, b) => a.at - b.at);
      const own = isChanged(step) ? commentsOf(steps[step]) : [];
      const masked = (comment: string) => (own.includes(comment) ? 'own' : comment);
      expect(commentsOf(after).map(masked)).toEqual(wanted.map(({ comment }) => masked(comment)));
      expect(commentsOf(after)).toEqual(expect.arrayContaining(own));
    }),
    runs(25),
  );
});

const scenario = (steps: string) => `version: 2\nsteps:${steps}`;

test.each<[string, object, string]>([
  [
    '\n  - check: A\n    # about A\n  # about B\n  - check: B\n',
    { kind: 'delete', step: 0 },
    '\n  # about B\n  - check: B\n',
  ],
  [
    '\n- check: A\n\n# Part two\n\n- check: B\n\n- check: C\n',
    { kind: 'delete', step: 1 },
    '\n- check: A\n\n# Part two\n\n- check: C\n',
  ],
  [
    '\n  - title: T # why\n    story: stop\n',
    { kind: 'title', step: 0, title: '' },
    '\n  - # why\n    story: stop\n',
  ],
  [' [check: A, check: B] # both\n', { kind: 'move', step: 0, to: 1 }, ' [check: B, check: A] # both\n'],
  [
    ' [check: A, story: stop]\n',
    { kind: 'title', step: 1, title: 'T' },
    ' [check: A, {story: stop, title: T}]\n',
  ],
])('%j with %j', (before, edit, after) => {
  expect(edited(scenario(before), (plan) => editsFor(plan, edit as never))).toBe(scenario(after));
});
