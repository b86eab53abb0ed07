const SERVED = '/storyscope/page.js';

/** A Vite plugin. Storyscope serves `storyscope/page` itself, so the page builds where Storyscope is not installed. */
export function storyscopePage() {
  return {
    name: 'storyscope-page',
    enforce: 'pre',
    config: () => ({ optimizeDeps: { exclude: ['storyscope/page'] } }),
    resolveId: (id) =>
      [SERVED, 'storyscope/page'].includes(id) ? { id: SERVED, external: true } : undefined,
    // The development server loads each import ahead of time. The page never gets this one from it.
    load: (id) => (id === SERVED ? '' : undefined),
  };
}
