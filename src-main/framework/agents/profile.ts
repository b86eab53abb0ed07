import type { ProfileKey, WorkspaceView } from '../host-interfaces.js';
import type { Story } from '../running/story.js';
import { Agents } from './agents.js';

/** What stories share. The host keeps the rest by the profile's id: stubs, pages' storage and a data folder. */
export class Profile implements ProfileKey {
  readonly agents: Agents;

  constructor(
    readonly id: number,
    readonly kind: ProfileKey['kind'],
    workspace: WorkspaceView,
    createHome: (profile: Profile) => Story,
  ) {
    this.agents = new Agents(workspace, () => createHome(this));
  }

  /** Apart from the agents' own. */
  get stories(): Set<Story> {
    return this.agents.stories;
  }
}
