import { expect, test } from 'vitest';
import { lookalikeOf, nearest } from '../../../src-main/common/text/nearest.js';

test.each([
  ['nmae', 'name'],
  ['ID', 'id'],
  ['ot', 'to'],
  ['ids', 'id'],
  ['nvigaet', 'navigate'],
  ['com.exmaple.wirte', 'com.example.write'],
  ['com.example.cta', 'com.example.cat'],
  ['main.js', 'main.ts'],
])('%s is a typo for %s', (written, known) => {
  expect(nearest(written, [known])).toEqual([known]);
});

test.each([
  ['temperature', 'tags'],
  ['x', 'y'],
  ['to', 'go'],
  ['', 'a'],
  ['com.example.cat', 'com.example.dog'],
  ['pay.steps.yaml', 'buy.steps.yaml'],
  ['Walk there', 'Ride there'],
  ['the_min_size', 'the_max_size'],
])('%s is not a typo for %s', (written, known) => {
  expect([nearest(written, [known]), lookalikeOf(written, [known])]).toEqual([[], undefined]);
});
