import type { InstanceDescription, StoryDescription, Surface } from '@protocol';

/** A surface, and where and when it is drawn. */
export interface SurfacePlace {
  story: StoryDescription;
  /** The event that is being looked back at; undefined for the present. */
  at: number | undefined;
  surface: Surface;
  instance: InstanceDescription;
  color: string;
  /** It is in the past, or in a trace. */
  readOnly: boolean;
  /** Otherwise it is mounted only for the sake of its pages, and draws nothing else. */
  isVisible: boolean;
}

/** A live page may tap, and what it shows and prints is kept. */
export function isLivePlace({ readOnly, instance }: SurfacePlace): boolean {
  return !readOnly && (instance.state === 'starting' || instance.state === 'running');
}
