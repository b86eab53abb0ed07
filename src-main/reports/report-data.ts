import type { Secrets } from '../common/secrets/secrets.js';
import { failureOf } from '../protocol/errors.js';
import type { Call, Result } from '../protocol/methods/index.js';
import type { RunReport, StepReport } from '../protocol/schemas/scenarios.js';
import type { Surface } from '../protocol/schemas/stage.js';
import type { StoryDescription, TimelineRow } from '../protocol/schemas/stories.js';

/** A drawing of more rows than this is too long to read. */
const PICTURED_ROWS = 300;

export interface Picture {
  story: StoryDescription;
  rows: TimelineRow[];
  /** How many earlier rows are left out. */
  omitted: number;
}

/** The Stage at one moment, with the story's instances as they were then. */
export interface StagePicture {
  story: StoryDescription;
  surfaces: Surface[];
  /** The pages that were drawn. */
  pages: (Result<'page.seen'> & { lane: string; id: string })[];
}

export interface RunPicture extends Picture {
  /** The Stage at the end of each failed step and manual check, by the step's index. */
  stages: Map<number, StagePicture>;
}

/** A run, with what a report shows beside it. */
export interface ScenarioResult extends RunReport {
  picture?: RunPicture;
  /** The file that holds the trace of a failure. */
  trace?: string;
}

export const hasEnded = ({ state }: RunReport): boolean => state === 'passed' || state === 'failed';

/** The declared actions that no scenario delivered to a real module. */
export interface Coverage {
  declared: number;
  exercised: number;
  unexercised: { url: string; module: string; action: string }[];
}

export async function pictureOf(call: Call, story: string, withPages?: true): Promise<Picture> {
  const { rows, offset } = await call('story.timeline', {
    story,
    limit: PICTURED_ROWS,
    masked: true,
    withPages,
  });
  return { story: await call('story.get', { story }), rows, omitted: offset };
}

async function pictureOfRun(
  call: Call,
  story: string,
  steps: StepReport[],
  secrets: Secrets,
): Promise<RunPicture> {
  const picture = secrets.mask(await pictureOf(call, story, true));
  const stages = new Map<number, StagePicture>();
  for (const [index, { state, manual, until: at }] of steps.entries()) {
    if (at === null || at > picture.story.events || !(manual || state === 'failed')) continue;
    const { surfaces } = await call('story.stage', { story, at });
    const pages: StagePicture['pages'] = [];
    for (const { path, lane, view, isDrawnByHost } of surfaces)
      for (const block of isDrawnByHost ? (view ?? []) : [])
        if (block.type === 'page')
          pages.push({
            lane,
            id: block.id,
            ...(await call('page.seen', { story, at, path, page: block.id })),
          });
    stages.set(index, secrets.mask({ story: await call('story.get', { story, at }), surfaces, pages }));
  }
  return { ...picture, stages };
}

/** Gathers all that a report shows of a run from its story. If that is gone, there is no `picture`. */
export async function withReportData(call: Call, run: RunReport, secrets: Secrets): Promise<ScenarioResult> {
  const report = { ...secrets.mask(run) };
  if (run.story === null) return report;
  try {
    return { ...report, picture: await pictureOfRun(call, run.story, run.steps, secrets) };
  } catch (error) {
    if (failureOf(error).status === 'INVALID_STORY_ID') return report;
    throw error;
  }
}
