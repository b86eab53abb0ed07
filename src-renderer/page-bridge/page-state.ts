/** What the bridge knows of its page, beyond what is in the document. */
export interface PageState {
  /** The `view` event whose data it has. */
  shown: number;
  /** It has loaded, and has its data. */
  hasStarted: boolean;
  unansweredTaps: number;
  /** The questions of the dialogs since the latest gesture. */
  questions: string[];
}
