import { laneOf } from '../../framework/paths.js';
import type { Story } from '../../framework/running/story.js';
import type { Activity } from '../../protocol/schemas/stories.js';
import type { Services } from '../services.js';
import type { Ignored } from './ignored.js';

/** Asks each page that the host draws for a story what it still has to do. */
export async function pageActivity(
  story: Story,
  { ignoreBackground, ignoreSlow }: Ignored,
  { drawn }: Services,
): Promise<Activity[]> {
  const pages = drawn.pagesIn(story.id);
  const works = await Promise.all(pages.map((page) => page.work()));
  return pages.flatMap(({ place }, index) => {
    const { quick, slow, repeating } = works[index] ?? {};
    const later = slow ?? (ignoreBackground ? undefined : repeating);
    const reason = quick ?? (ignoreSlow ? undefined : later);
    return reason ? [{ lane: laneOf(place.path), reason: `has a page that ${reason}` }] : [];
  });
}
