import { z } from 'zod';
import { json, text } from '../schemas/intent.js';
import { fileCheck } from '../schemas/modules.js';
import { file, method, nothing } from './method.js';

const diskFile = z.object({ text: z.string(), hash: z.string(), encoding: z.string() });

export type DiskFile = z.infer<typeof diskFile>;

export const fileMethods = {
  'file.list': method(
    'console',
    'Lists the files that the editor opens, and those with unsaved text.',
    {},
    z.object({ files: z.array(z.string()), drafts: z.array(z.string()) }),
  ),
  'file.sources': method(
    'console',
    "Lists the source files in the modules' packages, up to 5,000. For one `module`, its binary is first.",
    { module: text.optional() },
    z.object({ files: z.array(z.string()) }),
  ),
  'file.locate': method(
    'console',
    'Finds the source file that a module means by a path that it printed.',
    { file, module: text.optional() },
    z.object({ file: z.string() }),
  ),
  'file.openInEditor': method(
    'console',
    "Opens a file in the user's own editor, on the host's machine.",
    { file, line: z.int().min(1).optional(), column: z.int().min(1).optional() },
    nothing,
  ),
  'file.read': method(
    'console',
    'Reads a file, and the unsaved text kept for it.',
    { file },
    z.object({
      disk: diskFile.nullable(),
      draft: z.object({ text: z.string(), base: z.string().nullable() }).nullable(),
    }),
  ),
  'file.check': method(
    'console',
    'Checks text as if it were saved in that file.',
    { file, text: z.string() },
    fileCheck,
  ),
  'file.save': method(
    'console',
    'Saves atomically, unless the content on disk no longer has the hash `base`.',
    { file, text: z.string(), base: z.string().nullable(), toUtf8: z.boolean().optional() },
    z.object({ saved: z.boolean(), disk: diskFile.nullable() }),
  ),
  'file.keepDraft': method(
    'console',
    'Keeps unsaved text across restarts. Null text drops it.',
    { file, text: z.string().nullable(), base: z.string().nullable() },
    nothing,
  ),
  'file.schemas': method(
    'console',
    "Gives a JSON Schema for each kind of file, with the workspace's actions and types.",
    {},
    z.record(z.string(), json),
  ),
  'manifest.convert': method(
    'console',
    'Works out the version 2 facet for a manifest. Given the `hash` of that preview as `apply`, it also writes it.',
    { file, apply: z.string().optional() },
    z.object({
      file: z.string(),
      before: z.string(),
      text: z.string(),
      notes: z.array(z.string()),
      hash: z.string(),
    }),
  ),
  'module.create': method(
    'console',
    'Creates a package with a manifest and a module that runs. With a `framework`, its page is a Vite project.',
    {
      name: text,
      action: text.optional(),
      python: z.boolean().optional(),
      typescript: z.boolean().optional(),
      page: z.boolean().optional(),
      framework: z.enum(['vue', 'react']).optional(),
      agent: z.boolean().optional(),
    },
    z.object({ manifest: z.string(), source: z.string(), action: z.string(), others: z.array(z.string()) }),
  ),
} as const;
