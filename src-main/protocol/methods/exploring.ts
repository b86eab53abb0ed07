import { z } from 'zod';
import { exploration } from '../schemas/exploring.js';
import { text } from '../schemas/intent.js';
import { file, method, nothing } from './method.js';

export const MAX_SEED = 2 ** 31 - 1;

export const exploringMethods = {
  'explore.start': method(
    'console',
    'Starts to explore some modules, or all, and answers at once. This runs their code on made-up input.',
    { modules: z.array(text).optional(), seed: z.int().min(0).max(MAX_SEED).optional() },
    nothing,
  ),
  'explore.get': method(
    'console',
    'Gives the latest exploration since the host began, as far as it has got.',
    {},
    z.object({ exploration: exploration.nullable() }),
  ),
  'explore.stop': method('console', 'Stops the exploration. What it has found stays.', {}, nothing),
  'explore.keep': method(
    'console',
    "Moves a finding's scenario into the suite, and gives its new name.",
    { file },
    z.object({ file: z.string() }),
  ),
  'explore.discard': method('console', "Deletes a finding's scenario.", { file }, nothing),
  'module.waivers': method(
    'console',
    'Gives, by URL, the texts of the refusals that the settings say are meant.',
    {},
    z.object({ waivers: z.record(z.string(), z.array(z.string())) }),
  ),
} as const;
