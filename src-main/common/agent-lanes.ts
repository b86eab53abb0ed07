// An agent has a lane in each story that uses it. The lane's name sets it apart from the instances' lanes.

const PREFIX = 'agent:';

export const agentLane = (name: string): string => PREFIX + name;

/** The agent that a lane's name would stand for. */
export function agentNameOf(lane: string): string | undefined {
  return lane.startsWith(PREFIX) ? lane.slice(PREFIX.length) : undefined;
}
