// Values that the host works out for display. A later release may change them, but has to keep their fields.
// A place is a path into a method's result, in which `*` is every item of a list.

const ROW_WORDING = ['title', 'label', 'detail', 'warning', 'race.message'];

/** Text may become other text. It may not become null, and null may not become text. */
const WORDING = {
  'story.timeline': ROW_WORDING.map((place) => `rows.*.${place}`),
  'story.inspect': ROW_WORDING.map((place) => `row.${place}`),
  // An edition is a fingerprint. What it decides, `outOfDate`, is compared.
  'scenario.get': ['steps.*.title', 'steps.*.expectations.*', 'history.*.failedAt', 'edition'],
  'index.list': ['entries.*.cannotRun'],
  'intent.resolve': ['candidates.*.why', 'warnings.*'],
  'type.check': ['violations.*.message'],
};

/** These may take any value. */
const LAYOUT = {
  'story.stage': ['surfaces.*.frame', 'surfaces.*.onTop'],
  'scenario.get': ['steps.*.claims'],
};

/** Nothing runs in a story that was opened from a trace. Its events still say what ran, and they are compared. */
function liveStateOfTrace({ instances }) {
  return instances.flatMap(({ state, lives }, index) =>
    state === 'starting' || state === 'running'
      ? ['state', 'pid', ...['pid', 'to', 'end'].map((key) => `lives.${lives.length - 1}.${key}`)].map(
          (place) => `instances.${index}.${place}`,
        )
      : [],
  );
}

function copyValues(from, to, [step, ...rest]: string[], mayDiffer: (a: unknown, b: unknown) => boolean) {
  if (typeof from !== 'object' || typeof to !== 'object' || from === null || to === null) return;
  for (const key of step === '*' ? Object.keys(to) : [step]) {
    if (!(key in from && key in to)) continue;
    if (rest.length > 0) copyValues(from[key], to[key], rest, mayDiffer);
    else if (mayDiffer(from[key], to[key])) to[key] = from[key];
  }
}

/** What a release answered, with each drawn value replaced by the one in today's answer. */
export function withTodaysDrawnValues(method: string, released, today) {
  const expected = structuredClone(released);
  for (const place of WORDING[method] ?? [])
    copyValues(today, expected, place.split('.'), (a, b) => typeof a === 'string' && typeof b === 'string');
  const liveState = method === 'story.get' && released.readOnly ? liveStateOfTrace(released) : [];
  for (const place of [...(LAYOUT[method] ?? []), ...liveState])
    copyValues(today, expected, place.split('.'), () => true);
  return expected;
}
