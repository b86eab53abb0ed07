import { expect, test } from 'vitest';
import { isRelabelled } from '../../src-main/scenario/updating/relabelling.js';

test.each([
  ['Order', 'Order now', 'b1'],
  ['Send it now', 'Send', 'b1'],
  ['Noodle Harbor', 'Noodle Harbour', 'r2'],
  ['SAVE', 'Save…', 'b1'],
  ['Save', 'Sichern', 'save'],
  ['Drive', 'By car', 'startDriving'],
])('%s may have become %s, with the id %s', (before, label, id) => {
  expect(isRelabelled(before, { label, id })).toBe(true);
});

test.each([
  ['Save', 'Delete', 'delete'],
  ['Save account', 'Delete account', 'delete-account'],
  ['Lock', 'Unlock', 'unlock'],
  ['Enable', 'Disable', 'b1'],
  ['Noodle Harbor', 'Casa Limón', 'r2'],
  ['Save', '🗑', 'b1'],
])('%s has not become %s, with the id %s', (before, label, id) => {
  expect(isRelabelled(before, { label, id })).toBe(false);
});
