import { moduleNamed } from 'storyscope/sdk';

interface Greeting {
  greeting: string;
  count: number;
}

let count = 0;

moduleNamed('hello').start({
  // The first intent arrives here, and so does each later one sent to the same name.
  onIntent({ action, parameters }): Greeting {
    const text = parameters.text?.value;
    console.log(`Intent ${++count}: ${action}`, text);
    return { greeting: `Hello, ${text}!`, count };
  },
});
