// For a page on the Stage: reports what a person does in it, and what it then shows.
import type { PageReport } from '@protocol';
import { contextNow, onStir } from '../activity';
import type { AskDialog } from '../dialogs';
import type { PageState } from '../page-state';
import { noteInput, promptOfTap, setUnrepeatable } from '../prompts';
import { GestureLog } from './gesture-log';
import { KeyboardRecorder } from './keyboard';
import { PointerRecorder } from './pointer';
import { Reporter } from './reporter';
import { recordScrolling } from './scrolling';

export interface Recorder {
  /** Sends the gesture that has led to a tap, if that is still open. */
  beforeTap(): void;
  askDialog: AskDialog;
}

/** `announceDialog` tells the console that the page will be silent until a person answers. */
export function record(
  page: PageState,
  send: (report: PageReport) => void,
  announceDialog: () => void,
): Recorder {
  const reporter = new Reporter(page, (reading) => send({ reading }));
  const log = new GestureLog(page, reporter, (gesture) => send({ gesture }));
  const pointer = new PointerRecorder(log);
  const keyboard = new KeyboardRecorder(log);
  reporter.isHeld = () => log.open !== undefined || pointer.isDragging;
  recordScrolling(log, () => pointer.isDown);
  // What a page taps once its module has answered a drag is its own doing.
  onStir((cause) => cause === 'module' && !pointer.isDown && setUnrepeatable(false));
  addEventListener('pagehide', () => log.close());

  function beforeTap(): void {
    keyboard.beforeTap(promptOfTap() === 'immediate');
    const isOfScrolling = log.open?.gesture.action === 'scroll';
    const isOfHover = contextNow()?.cause === 'hover' && !log.open;
    log.close();
    if (isOfHover) pointer.addHover();
    if (isOfScrolling || isOfHover) noteInput(false);
  }

  return {
    beforeTap,
    askDialog(question, askPerson) {
      beforeTap();
      announceDialog();
      const answer = askPerson();
      noteInput();
      log.add({ gesture: { action: 'answer', text: question, answer }, node: undefined });
      return answer;
    },
  };
}
