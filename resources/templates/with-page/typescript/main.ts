import { moduleNamed, type PageTap } from 'storyscope/sdk';

let name = 'world';
let waves = 0;

const module = moduleNamed('hello').start({
  async onIntent({ parameters }) {
    name = String(parameters.text?.value ?? name);
    await draw();
    return { greeting: `Hello, ${name}!` };
  },
  // The page's `tap` arrives here, and resolves to what this returns.
  async onTap({ id, value }: PageTap) {
    if (id === 'wave') waves += Number(value);
    await draw();
    return { waves };
  },
});

// The module owns the state, and the page draws what it is given.
function draw(): Promise<void> {
  return module.show([{ type: 'page', id: 'main', src: 'ui/index.html', data: { name, waves } }]);
}
