// An agent serves many stories, so the number of an event cannot be the cause that it passes back. It gets a ticket.
import type { EventDraft } from '../../protocol/schemas/events.js';
import type { Story } from '../running/story.js';

/** What an agent is working for. */
export interface Origin {
  story: Story;
  /** The ask, in that story. An edit by a console has none. */
  seq?: number;
  /** How many asks lead to this work, each sent while the one before it was handled. */
  depth: number;
}

/** No event's number is as large. */
const FIRST_TICKET = 2 ** 32;
/** A handler may go on after its answer, so a ticket outlasts that. More than the asks that may be unanswered. */
const REMEMBERED = 20_000;

export class Origins {
  /** By ticket, and by the number of each event of the agents' story that has an origin. */
  private recent = new Map<number, Origin>();
  private older = new Map<number, Origin>();
  private nextTicket = FIRST_TICKET;

  issue(origin: Origin): number {
    this.remember(this.nextTicket, origin);
    return this.nextTicket++;
  }

  of(cause: number | undefined): Origin | undefined {
    return cause === undefined ? undefined : (this.recent.get(cause) ?? this.older.get(cause));
  }

  /** For the agents' own story: an event that is about to become number `seq`, with its origin in place of a ticket. */
  stamp(draft: EventDraft, seq: number): EventDraft {
    const { cause } = draft;
    const origin = this.of(cause);
    if (origin) this.remember(seq, origin);
    // It was asked in the agents' own story.
    if (origin?.story.hostsAgents) return { ...draft, cause: origin.seq };
    return {
      ...draft,
      cause: cause !== undefined && cause < FIRST_TICKET ? cause : undefined,
      origin: origin ? { story: origin.story.id } : draft.origin,
    };
  }

  private remember(key: number, origin: Origin): void {
    if (this.recent.size === REMEMBERED) {
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(key, origin);
  }
}
