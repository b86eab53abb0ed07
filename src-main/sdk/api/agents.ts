import { unauthorized } from '../../protocol/errors.js';
import type { Json, LinkContent } from '../../protocol/values.js';
import type { Link } from './links.js';
import type { Wire } from './wire.js';

/** One of an agent's own links, which only that agent writes. */
export type AgentLink = Pick<Link, 'get' | 'watch'>;

export interface Agent {
  link(name: string): AgentLink;
}

export function createAgent(wire: Wire, agent: string): Agent {
  return {
    link(name) {
      const address = { path: [], agent, name };
      // Plain JavaScript has no compiler to say that these are missing.
      const refuse = (): Promise<never> =>
        Promise.reject(unauthorized(`Only the agent ${agent} may write its link "${name}". Ask it to.`));
      const link: Link = {
        get: async (pointer): Promise<Json | undefined> =>
          (await wire.call('link.get', { ...address, pointer })).value,
        watch: (listener, pointer) =>
          wire.watch<LinkContent>(
            (watch) => wire.call('link.watch', { ...address, pointer, watch }),
            (content) => listener(content.value, content),
          ),
        set: refuse,
        update: refuse,
        setEntity: refuse,
        erase: refuse,
      };
      return link;
    },
  };
}
