import type { KindOfStep } from './kind.js';

export const entityStep: KindOfStep<'entity'> = {
  title: ({ name }) => `Create the entity ${name}`,
  needsRunning: false,
  prepare: ({ name, type, data }, { observer: { call, story }, saved }) => ({
    async act() {
      saved.set(name, (await call('entity.create', { story, type, data })).reference);
      return null;
    },
  }),
  // It is recorded before the first step that uses the entity, by `variableFor`.
  record: () => undefined,
  toCall: ({ type, data }) => ({ method: 'createEntity', values: [type, data] }),
};
