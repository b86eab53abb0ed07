import fc from 'fast-check';
import { controlsOf } from '../../src-main/automation/view-lines.js';

const OPENINGS = { list: 'com.example.restaurants.browse', invite: 'com.example.invite.plan' };
const TEXTS = ['her', '', 'Très bon: ${5}', '- no', '0123'];
const ON_AN_INSTANCE = ['story.crashModule', 'story.stopModule', 'story.restartModule', 'story.removeModule'];

/** Each move is a kind, and a number that picks among what the story offers by then. */
export const moves = fc.array(
  fc.tuple(
    fc.oneof(
      { weight: 12, arbitrary: fc.constant('tap') },
      { weight: 2, arbitrary: fc.constant('open') },
      { weight: 3, arbitrary: fc.constantFrom(...ON_AN_INSTANCE) },
      { weight: 1, arbitrary: fc.constant('pause') },
    ),
    fc.noBias(fc.nat(9999)),
  ),
  { minLength: 6, maxLength: 12, size: 'max' },
);

/** Plays moves in the example, as a person would who waits for each to have its effect. */
export async function playInExample(call, story: string, played: [string, number][]) {
  const settle = async () => {
    for (let seen = -1; ;) {
      const { idle } = await call('story.idle', { story });
      const { events } = await call('story.get', { story });
      if (idle && events === seen) return;
      seen = idle ? events : -1;
    }
  };
  await call('story.create', { story });
  for (const [kind, choice] of played) {
    const pick = <T>(among: T[]) => among[choice % among.length];
    const running = (await call('story.get', { story })).instances.filter(({ state }) => state === 'running');
    const controls = (await call('story.stage', { story })).surfaces.flatMap(({ lane, view }) => {
      const path = running.find((instance) => instance.lane === lane)?.path;
      return path ? controlsOf(view ?? []).map((control) => ({ ...control, path })) : [];
    });
    if (kind === 'open' || controls.length === 0) {
      const [name, action] = pick(Object.entries(OPENINGS));
      await call('story.addModule', { story, name, intent: { action } });
    } else if (kind === 'tap') {
      const { path, tap, kind: control } = pick(controls);
      // "Done" removes its module before that has answered.
      await call('view.tap', {
        story,
        path,
        ...tap,
        ...(control === 'input' && { value: pick(TEXTS) }),
      }).catch(String);
    } else if (kind === 'pause') {
      await call('story.stop', { story });
      await call('story.resume', { story });
    } else await call(kind, { story, path: pick(running).path });
    await settle();
  }
}
