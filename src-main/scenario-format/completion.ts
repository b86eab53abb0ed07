import { quote } from '../common/text/words.js';
import type { Completion } from '../protocol/schemas/scenarios.js';
import { isObject, own } from '../protocol/values.js';

const ITEM = '-';
const LINE = /^(\s*)((?:-\s+)*)(?:([\w.@-]+):(?:\s|$))?/;
const TOKEN = /"[^"]*"|'[^']*'|([\w.@-]+):(?=\s|$)|[{}[\],]/g;

/**
 * The keys that lead to the cursor, with `-` for a list item, and whether a value is being typed.
 * It goes by indentation and braces, since text that is being typed rarely parses.
 */
function placeAt(before: string): { path: string[]; inValue: boolean } {
  const lines = before.split(/\r\n?|\n/);
  const current = lines.pop() ?? '';
  const [, indent = '', dashes = ''] = LINE.exec(current) ?? [];
  const path: string[] = dashes ? [ITEM] : [];
  let column = indent.length;
  let inItem = dashes !== '';
  for (const line of lines.reverse().filter((text) => /^\s*[^\s#]/.test(text))) {
    const [, space = '', dash = '', key] = LINE.exec(line) ?? [];
    const keyColumn = space.length + dash.length;
    // A list may stand at the same indentation as its key.
    if (key !== undefined && (keyColumn < column || (inItem && keyColumn === column))) {
      path.unshift(key);
      column = keyColumn;
      inItem = false;
    }
    if (dash && space.length < column && keyColumn <= column) {
      path.unshift(ITEM);
      column = space.length;
      inItem = true;
    }
  }

  const open: (string | undefined)[] = [undefined];
  for (const [token, key] of current.slice(indent.length + dashes.length).matchAll(TOKEN)) {
    if (token === '{' || token === '[') open.push(token === '[' ? ITEM : undefined);
    else if ((token === '}' || token === ']') && open.length > 1) open.pop();
    else if (open.at(-1) !== ITEM && (key !== undefined || (token === ',' && open.length > 1)))
      open[open.length - 1] = key;
  }
  return { path: [...path, ...open.filter((key) => key !== undefined)], inValue: open.at(-1) !== undefined };
}

type Schema = Record<string, unknown>;

function branchesOf(schema: unknown): Schema[] {
  if (!isObject(schema)) return [];
  const alternatives = schema.anyOf ?? schema.allOf;
  return [schema, ...(Array.isArray(alternatives) ? alternatives.flatMap(branchesOf) : [])];
}

const propertiesOf = (schema: Schema): Schema => (isObject(schema.properties) ? schema.properties : {});
const descriptionOf = (schema: unknown): string =>
  branchesOf(schema)
    .map(({ description }) => description)
    .find((text) => typeof text === 'string') ?? '';

function schemasAt(root: Schema, path: string[]): Schema[] {
  return path.reduce(
    (found, step) =>
      found.flatMap((schema) =>
        branchesOf(
          step === ITEM ? schema.items : (own(propertiesOf(schema), step) ?? schema.additionalProperties),
        ),
      ),
    [root],
  );
}

/** What can be written at an offset of a scenario, by its JSON Schema; and what the key there means. */
export function completeScenario(
  root: Schema,
  text: string,
  offset: number,
): { items: Completion[]; about: string } {
  const { path, inValue } = placeAt(text.slice(0, offset));
  const schemas = schemasAt(root, path);
  if (inValue) {
    const values = schemas.flatMap((schema): unknown[] =>
      schema.type === 'boolean' ? [true, false] : [schema.enum, schema.examples].filter(Array.isArray).flat(),
    );
    const written = (value: unknown): string =>
      typeof value === 'string' && !/^[a-z][\w./-]*$/i.test(value) ? quote(value) : String(value);
    return {
      items: values.map((value) => ({
        label: String(value),
        insert: written(value),
        detail: '',
        kind: 'value',
      })),
      about: '',
    };
  }
  const keys = schemas.flatMap((schema) => Object.entries(propertiesOf(schema)));
  const word = `${/\w*$/.exec(text.slice(Math.max(0, offset - 50), offset))?.[0]}${/^\w*/.exec(text.slice(offset, offset + 50))?.[0]}`;
  return {
    items: keys.map(([key, schema]) => ({
      label: key,
      insert: `${key}: `,
      detail: descriptionOf(schema),
      kind: 'key',
    })),
    about: descriptionOf(keys.find(([key]) => key === word)?.[1]),
  };
}
