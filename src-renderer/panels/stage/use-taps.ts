import type { Tap } from '@protocol';
import { useBus } from '../../bus/bus-store';
import { useDrafts } from '../../state/drafts-store';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import type { SurfacePlace } from './surface-place';

interface Taps {
  tap(tap: Tap): Promise<unknown>;
  /** What has been typed in an input and not sent. */
  draftOf(input: string): string | undefined;
  /** Without text, the input shows the module's value again. */
  type(input: string, text: string | undefined): void;
  enter(input: string, text: string): Promise<void>;
}

/** Tapping and typing on one surface. */
export function useTaps(place: () => SurfacePlace): Taps {
  const bus = useBus();
  const stories = useStories();
  const selection = useSelection();
  const drafts = useDrafts().ofKind<string>('stage-input');

  /** Neither a later story of the same name, nor a module that replaces another, inherits the text. */
  function draftId(input: string): string {
    const { story, instance } = place();
    return JSON.stringify([story.id, story.startedAt, instance.lane, instance.url, input]);
  }

  function tap(what: Tap): Promise<unknown> {
    const { story, instance } = place();
    selection.following = true;
    return bus.call('view.tap', { story: story.id, path: instance.path, ...what });
  }

  return {
    tap,
    draftOf: (input) => (place().readOnly ? undefined : drafts.get(draftId(input))),
    type(input, text) {
      // Until a story is chosen, a newer one would take its place while the user types.
      stories.select(place().story.id);
      drafts.set(draftId(input), text);
    },
    async enter(input, text) {
      const id = draftId(input);
      const draft = drafts.get(id);
      drafts.set(id, undefined);
      try {
        await tap({ id: input, value: text });
      } catch (error) {
        // Text that the module did not take comes back, unless more has been typed since.
        drafts.set(id, drafts.get(id) ?? draft);
        throw error;
      }
    },
  };
}
