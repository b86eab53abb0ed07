import { failureOf } from '../protocol/errors.js';
import type { Call } from '../protocol/methods/index.js';
import type { RunReport, StepReport } from '../protocol/schemas/scenarios.js';
import { pictureOf, type RunPicture, type StagePicture } from './picture.js';
import type { ScenarioResult } from './summary.js';

async function pictureOfRun(call: Call, story: string, steps: StepReport[]): Promise<RunPicture> {
  const picture = await pictureOf(call, story);
  const stages = new Map<number, StagePicture>();
  for (const [index, { state, manual, until: at }] of steps.entries()) {
    if (at === null || at > picture.story.events || !(manual || state === 'failed')) continue;
    const { surfaces } = await call('story.stage', { story, at });
    stages.set(index, { story: await call('story.get', { story, at }), surfaces });
  }
  return { ...picture, stages };
}

/** Gathers all that a report shows of a run from its story. If that is gone, there is no `picture`. */
export async function illustrate(call: Call, report: RunReport): Promise<ScenarioResult> {
  if (report.story === null) return { ...report };
  try {
    return { ...report, picture: await pictureOfRun(call, report.story, report.steps) };
  } catch (error) {
    if (failureOf(error).status === 'INVALID_STORY_ID') return { ...report };
    throw error;
  }
}
