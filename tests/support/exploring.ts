import { FAULTY } from './corpus/faulty.js';
import { SOUND } from './corpus/sound.js';
import { cli } from './harness.js';

export const LONG = 600_000;
/** The steps, and not the clock, end each search, so that a slow machine gives the same result. */
export const BOUNDS = ['--time', '600', '--timeout', '4000'];
export const named = (...names: string[]) => [...FAULTY, ...SOUND].filter(({ name }) => names.includes(name));
export const explore = (root: string, ...args: string[]) =>
  cli(['explore', '--seed', '1', '--steps', '70', ...BOUNDS, ...args], { cwd: root, timeout: LONG });
