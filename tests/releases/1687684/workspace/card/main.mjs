import { startModule } from 'storyscope/sdk';

startModule({
  onIntent(_intent, module) {
    module.link('city').watch((city) => module.show([{ type: 'text', text: `Card of ${city?.name}` }]));
    return module.link('city').get();
  },
});
