import { z } from 'zod';
import { json, name, offeredTypes, recordOf, text } from './intent.js';

const startingEntity = z.strictObject({
  agent: text.meta({ description: 'The agent that has created it.', vocabulary: 'module' }),
  type: offeredTypes.describe('Its type, or several.'),
  data: json.describe('Any JSON.'),
  links: z.array(name).optional().describe("The agent's links that hold it."),
});

/** What a profile starts from. */
export const profileStart = z.strictObject({
  agents: recordOf(recordOf(json))
    .optional()
    .describe('For each agent, the values of its own links, by name.'),
  entities: recordOf(startingEntity)
    .optional()
    .describe(
      "The agents' entities. Each key, such as entity:1.1, stands for that entity's reference in the links and the data.",
    ),
  data: text.optional().describe("A folder whose files are copied into the profile's data folder."),
});

export type ProfileStart = z.infer<typeof profileStart>;
