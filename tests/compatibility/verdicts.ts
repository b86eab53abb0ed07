import { expect, test } from 'vitest';

/**
 * A test for each change to today's surface. `breaksAfter` applies one and lists what it breaks; a refusal
 * has to say what the third column does.
 */
export function testChanges(
  breaksAfter,
  { refused, accepted }: { refused: unknown[][]; accepted: unknown[][] },
) {
  test.each(refused)('refuses %s', async (_what, change, message) => {
    expect((await breaksAfter(change)).join('\n')).toMatch(message);
  });
  test.each(accepted)('accepts %s', async (_what, change) => {
    expect(await breaksAfter(change)).toEqual([]);
  });
}
