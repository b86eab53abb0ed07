import { sameJson } from '../../common/json/same-json.js';
import type { InstancePath, View } from '../../protocol/values.js';
import type { Story } from './story.js';

export function showView(story: Story, path: InstancePath, view: View, cause: number | undefined): void {
  const overwrote = story.overwrites.ofView(story.lane(path), cause);
  if (!sameJson(view, story.now.view(story.lane(path))))
    story.log.append({ kind: 'view', path, view, overwrote, cause });
}
