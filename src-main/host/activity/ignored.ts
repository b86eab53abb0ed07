import type { Params } from '../../protocol/methods/index.js';

/** The work that does not keep a story from settling. */
export type Ignored = Pick<Params<'story.settle'>, 'ignoreBackground' | 'ignoreSlow'>;
