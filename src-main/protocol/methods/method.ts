import { z } from 'zod';
import { instancePath, name, seq, text } from '../schemas/intent.js';

/** Who may call a method: holders of the workspace's token, modules, or both. */
export type Access = 'console' | 'module' | 'any';

export interface Method<P extends z.ZodType, R extends z.ZodType> {
  access: Access;
  summary: string;
  params: P;
  result: R;
}

export function method<S extends z.ZodRawShape, R extends z.ZodType>(
  access: Access,
  summary: string,
  params: S,
  result: R,
): Method<z.ZodObject<S, z.core.$strict>, R> {
  return { access, summary, params: z.strictObject(params), result };
}

// Params and results that methods of several subjects have.
export const nothing = z.null();
export const story = name;
/** A module leaves the story out: its token reaches only its own. */
export const ownStory = story.optional();
export const file = text;
export const cause = seq.optional();
/** A module's paths start at itself: `[]` is itself, and `["map"]` its child. */
export const instanceParams = { story: ownStory, path: instancePath };
export const watch = z.int();
export const moment = { story, at: seq.optional() };
