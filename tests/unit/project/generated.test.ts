// The JSON Schemas and docs/reference are generated from the code. These tests fail when they are out
// of date, and `npm run generate` rewrites them.
import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { jsonSchemas } from '../../../src-main/workspace/settings/json-schemas.js';
import { EXAMPLE } from '../../support/files.js';
import { REFERENCES } from '../../support/references.js';

test.each(Object.entries(jsonSchemas()))(
  'resources/schemas has the current %s schema',
  async (kind, schema) => {
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
      `../../../resources/schemas/${kind}.schema.json`,
    );
  },
);

test.each(Object.entries(REFERENCES))('docs/reference/%s.md is current', async (name, generate) => {
  await expect(generate()).toMatchFileSnapshot(`../../../docs/reference/${name}.md`);
});

test.each([
  ['component', 'maps/meta/maps.cmx', '"@version": 2', '"@version": "2"'],
  ['module', 'transit/meta/module.json', '"parameters"', '"paramters"'],
  ['template', 'restaurants/meta/action_template.json', '"input"', '"in"'],
  ['scenario', 'scenarios/restaurants.scenario.yaml', 'outcome: reused', 'outcom: reused'],
  ['settings', 'storyscope.json', '"value"', '"valeu"'],
])(
  'another validator accepts the example under the %s schema, and refuses a slip',
  (kind, file, right, wrong) => {
    const validate = new Ajv({ strict: false, validateFormats: false }).compile(jsonSchemas()[kind]);
    const text = readFileSync(`${EXAMPLE}/${file}`, 'utf8');
    expect([validate(parse(text)), validate(parse(text.replace(right, wrong)))]).toEqual([true, false]);
  },
);
