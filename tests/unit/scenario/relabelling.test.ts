import { expect, test } from 'vitest';
import { isRelabelled } from '../../../src-main/scenario/accept/relabelling.js';

test.each([
  ['Order', 'Order now', 'b1'],
  ['Send it now', 'Send', 'b1'],
  ['Noodle Harbor', 'Noodle Harbour', 'r2'],
  ['Checkout', 'Check out', 'b1'],
  ['Pay €12', 'Pay €14', 'b1'],
  ['SAVE', 'Save…', 'b1'],
  ['Save', 'Sichern', 'save'],
  ['Drive', 'By car', 'startDriving'],
])('%s may have become %s, with the id %s', (before, label, id) => {
  expect(isRelabelled(before, { kind: 'button', label, id })).toBe(true);
});

test.each([
  ['Save', 'Delete', 'delete'],
  ['Save account', 'Delete account', 'delete-account'],
  ['Save', "Don't save", 'b1'],
  ['Subscribe', 'Unsubscribe', 'b1'],
  ['Enable notifications', 'Disable notifications', 'b1'],
  ['Lock', 'Block', 'b1'],
  ['Lock', 'Unlock', 'unlock'],
  ['Enable', 'Disable', 'b1'],
  ['Noodle Harbor', 'Casa Limón', 'r2'],
  ['Save', '🗑', 'b1'],
])('%s has not become %s, with the id %s', (before, label, id) => {
  expect(isRelabelled(before, { kind: 'button', label, id })).toBe(false);
});

test('an item with another number is another item', () => {
  expect(isRelabelled('Order 1001', { kind: 'item', label: 'Order 1003', id: 'Order 1003' })).toBe(false);
});
