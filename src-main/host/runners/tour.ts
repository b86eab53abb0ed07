import type { Framework } from '../../framework/framework.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Workspace } from '../../workspace/workspace.js';

type TourSettings = NonNullable<Workspace['settings']['tour']>;

/** Plays the workspace's tour, one play at a time. Stopping or deleting its story ends the play. */
export class Tour {
  private current: { story: string; stopping: AbortController; ended: Promise<void> } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly framework: Framework,
  ) {
    framework.changed.subscribe(({ story, event }) => {
      if (story !== this.current?.story || event?.kind !== 'story' || event.state !== 'stopped') return;
      this.current.stopping.abort();
      this.current = undefined;
    });
  }

  /** While the tour is playing, this only waits for its end. */
  play(): Promise<void> {
    if (this.current) return this.current.ended;
    const { tour } = this.workspace.settings;
    if (!tour) throw invalidCommand('This workspace has no "tour" in storyscope.json.');
    const stopping = new AbortController();
    const ended = this.playSteps(tour, stopping.signal).finally(() => {
      if (this.current?.ended === ended) this.current = undefined;
    });
    // `playSteps` has logged its own stop of the story by now, so that stop does not end this play.
    this.current = { story: tour.story, stopping, ended };
    return ended;
  }

  private async playSteps(tour: TourSettings, stopped: AbortSignal): Promise<void> {
    const story = this.framework.open(tour.story);
    await story.stop('story-stopped');
    for (const { name, intent } of tour.steps) {
      if (stopped.aborted || !this.framework.openStories.includes(story)) return;
      // A failure may be the point of a step, and the timeline shows it.
      await story.add({ from: [], name, intent }).catch(() => undefined);
    }
  }
}
