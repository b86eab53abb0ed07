// The entry of the thread that runs one job. It is built as a file of its own.
import { parentPort } from 'node:worker_threads';
import { failureOf } from '../../protocol/errors.js';
import { JobStories, type JobAnswer, type JobMessage } from './jobs.js';

const stories = new JobStories();
const answer = (given: JobAnswer): void => parentPort?.postMessage(given);

parentPort?.on('message', (message: JobMessage) => {
  try {
    if ('json' in message) stories.add(message);
    else answer({ result: stories.run(message.name, message.input) });
  } catch (error) {
    answer({ failure: failureOf(error) });
  }
});
