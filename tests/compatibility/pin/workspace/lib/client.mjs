// Uses all that the Node SDK gives a script. It throws if anything is amiss.
import assert from 'node:assert/strict';
import { connect, StoryscopeError } from 'storyscope/sdk';

const client = await connect();
let changed;
const heard = new Promise((resolve) => {
  changed = resolve;
});
const stopHearing = await client.onChange(({ stories }) => stories.includes('script') && changed());

const { outcome, result } = await client.addModule('script', 'greeter', { action: 'pin.greet' });
assert.deepEqual([outcome, result], ['launched', 'Hello, world']);
await heard;
stopHearing();

const sent = (await client.events('script')).find(({ kind }) => kind === 'intent');
assert.ok((await client.events('script', sent.seq)).some(({ settles }) => settles === sent.seq));
await assert.rejects(
  client.call('story.get', { story: 'no such story' }),
  (error) => error instanceof StoryscopeError && error.status === 'INVALID_STORY_ID',
);
await client.close();
await client.closed;
