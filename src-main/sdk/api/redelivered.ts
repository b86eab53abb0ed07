export interface Redelivered {
  /**
   * Set if the instance has had this intent before, and says why it or its parent was started again. It is left out
   * when the intent is copied or sent on.
   */
  readonly redelivered?: 'resumed' | 'reloaded' | 'attached' | 'restarted';
}
