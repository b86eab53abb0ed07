import { startModule } from 'storyscope/sdk';

const module = startModule({ onIntent: () => null });

// Each intent rewrites the link, and so does an edit in the inspector: one watch follows both.
module.link('entityToPreview').watch((person) => {
  const {
    name = 'Somebody',
    city = 'somewhere',
    likes = 'food',
  } = /** @type {Record<string, string> | undefined} */ (person) ?? {};
  return module.show([{ type: 'text', text: `${name} lives in ${city} and likes ${likes}.` }]);
});
