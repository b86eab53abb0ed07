import { z } from 'zod';

export const stackFrame = z.object({
  /** The function; empty if it has no name. */
  name: z.string(),
  /** Relative to the workspace, if it is within that. */
  file: z.string(),
  line: z.int().nullable(),
  column: z.int().nullable(),
  /** `source` can be opened. `elsewhere` is the user's code too, but outside the workspace. */
  origin: z.enum(['source', 'elsewhere', 'library']),
});

const thrownError = z.object({
  /** The error's class. */
  name: z.string(),
  message: z.string(),
  /** Innermost first, in every language. */
  frames: z.array(stackFrame),
});

/** What a handler threw, or a process died of. */
export const thrown = z.object({
  /** As the module wrote it. */
  stack: z.string(),
  /** The error, then what caused it. */
  errors: z.array(thrownError),
  /** The lines around the error's innermost frame in the workspace, as they were when it was thrown. */
  excerpt: z
    .object({
      file: z.string(),
      line: z.int(),
      firstLine: z.int(),
      lines: z.array(z.string()),
      /** The file had changed since the process began, so these may not be the lines that ran. */
      outdated: z.boolean(),
    })
    .optional(),
});

export type StackFrame = z.infer<typeof stackFrame>;
export type Thrown = z.infer<typeof thrown>;
