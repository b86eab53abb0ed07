import { sameJson } from '../../common/json/same-json.js';
import { quote } from '../../common/text/words.js';
import { invalidCommand, StoryscopeError } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Resolution, TypeMismatch } from '../../protocol/schemas/intent.js';
import type { InstancePath, Intent, Json } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import type { StoryLog } from '../state/story-log.js';
import type { Hold, Instance } from './instance.js';

interface Held extends Required<Hold> {
  path: InstancePath;
  intent: Intent;
  mismatch?: TypeMismatch;
}

export interface HoldingStory {
  id: string;
  log: StoryLog;
  resolve(intent: Intent): Resolution;
  occupant(path: InstancePath): Instance | undefined;
}

/** The intents of one story that wait at a breakpoint, or behind an intent that does. They outlast a restart. */
export class HeldIntents {
  private readonly held = new Map<number, Held>();

  constructor(private readonly story: HoldingStory) {}

  /** The intents that are at a breakpoint, without those queued behind them. */
  list(): { seq: number; lane: string }[] {
    return [...this.held]
      .filter(([, { waiting }]) => waiting)
      .map(([seq, { path }]) => ({ seq, lane: laneOf(path) }));
  }

  deliver(instance: Instance, event: StoryEvent, intent: Intent, waiting: boolean): Promise<Json> {
    const { path } = instance.placement;
    const held: Held = {
      path,
      intent,
      waiting,
      release: () => {
        this.story.log.append({
          kind: 'released',
          path,
          intent: held.intent,
          edited: !sameJson(held.intent, intent),
          mismatch: held.mismatch,
          cause: event.seq,
        });
        return { intent: held.intent };
      },
    };
    this.held.set(event.seq, held);
    return instance.deliver(event, 'handleIntent', {}, held).finally(() => this.held.delete(event.seq));
  }

  /** The module is already chosen, so an edited intent must match that same module. */
  continue(seq: number, edited: Intent | undefined): void {
    const { held, instance } = this.get(seq);
    if (edited) {
      const handler = instance.placement.url;
      const { status, message, mismatch } = this.story.resolve({ ...edited, handler });
      if (status !== 'OK')
        throw new StoryscopeError(
          status,
          `The edit is not applied, and the intent is still held. ${message}`,
        );
      held.intent = edited;
      held.mismatch = mismatch;
    }
    held.waiting = false;
    instance.drain();
  }

  reject(seq: number, message = 'The intent was rejected at a breakpoint.'): void {
    const { held, instance } = this.get(seq);
    held.waiting = false;
    instance.refuse(seq, { status: 'HANDLER_REJECTED', message });
  }

  private get(seq: number): { held: Held; instance: Instance } {
    const held = this.held.get(seq);
    const instance = held && this.story.occupant(held.path);
    if (held?.waiting && instance?.awaits(seq)) return { held, instance };
    throw invalidCommand(
      `Event ${seq} of the story ${quote(this.story.id)} is not an intent that is being held.`,
    );
  }
}
