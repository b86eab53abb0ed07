import { z } from 'zod';
import { attachment } from '../schemas/debugging.js';
import { instancePath } from '../schemas/intent.js';
import { PROTOCOL_VERSION } from '../values.js';
import { type Method } from './method.js';

export const hello = {
  access: 'any',
  summary: 'Says who the caller is. Nothing else works before it.',
  // Unknown keys are allowed, so that a newer client can offer features that this host does not know.
  params: z.object({
    protocol: z.literal(PROTOCOL_VERSION, `must be ${PROTOCOL_VERSION}`),
    token: z.string().optional(),
    features: z.array(z.string()).optional(),
    attach: attachment.optional(),
  }),
  result: z.discriminatedUnion('role', [
    z.object({ role: z.literal('console'), protocol: z.int(), workspace: z.string() }),
    z.object({
      role: z.literal('attached'),
      protocol: z.int(),
      urls: z.array(z.string()),
      warnings: z.array(z.string()),
    }),
    z.object({
      role: z.literal('module'),
      protocol: z.int(),
      story: z.string(),
      path: instancePath,
      url: z.string(),
    }),
  ]),
} satisfies Method<z.ZodType, z.ZodType>;
