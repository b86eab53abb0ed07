// The methods and the host's messages. Events and statuses are part of the results that carry them.
import { z } from 'zod';
import { methods } from '../../../src-main/protocol/methods/index.js';
import { hostMessages } from '../../../src-main/protocol/schemas/host-messages.js';
import { recordEntries } from '../../../src-main/protocol/schemas/intent.js';
import { breaksByName, mapValues } from './records.js';
import { bare, schemaBreaks } from './schema-breaks.js';

export const BUS = { methods, hostMessages };

function toSchema(schema: z.ZodType, io: 'input' | 'output') {
  return bare(
    z.toJSONSchema(schema, {
      target: 'draft-7',
      io,
      unrepresentable: 'any',
      override({ zodSchema, jsonSchema }) {
        const entry = recordEntries.get(zodSchema);
        if (entry) Object.assign(jsonSchema, { type: 'object', additionalProperties: toSchema(entry, io) });
      },
    }),
  );
}

export function methodSurface(table: object = methods) {
  return mapValues(table, ({ access, params, result }) => ({
    access,
    params: toSchema(params, 'input'),
    result: toSchema(result, 'output'),
  }));
}

export function methodBreaks(released, today) {
  return breaksByName(released, today, '', (old, current, name) => [
    ...([old.access, 'any'].includes(current.access) ? [] : [`${name}: access is now ${current.access}`]),
    ...schemaBreaks('sent', old.params, current.params, `${name} params`),
    ...schemaBreaks('read', old.result, current.result, `${name} result`),
  ]);
}

export function messageSurface(table: object = hostMessages) {
  return mapValues(table, (params) => toSchema(params, 'output'));
}

export function messageBreaks(released, today) {
  return breaksByName(released, today, '', (old, current, name) => schemaBreaks('read', old, current, name));
}
