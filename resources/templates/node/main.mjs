import { startModule } from 'storyscope/sdk';

let count = 0;

startModule({
  // The first intent arrives here, and so does each later one sent to the same name.
  onIntent({ action, parameters }) {
    const text = parameters.text?.value;
    console.log(`Intent ${++count}: ${action}`, text);
    return { greeting: `Hello, ${text}!`, count };
  },
});
