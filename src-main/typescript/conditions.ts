/** A word of NODE_OPTIONS. Double quotes keep its spaces. */
const WORD = /(?:[^ "]|"(?:[^"\\]|\\.)*")+/g;

const flags = [
  ...(process.env.NODE_OPTIONS?.match(WORD) ?? []).map((word) => word.replace(/"/g, '')),
  ...process.execArgv,
].flatMap((flag) => /^(--[\w-]+)=(.*)/.exec(flag)?.slice(1) ?? flag);

const COMMON = [
  'node',
  ...(flags.includes('--no-addons') ? [] : ['node-addons']),
  ...(process.features.require_module ? ['module-sync'] : []),
  ...flags.filter((_, index) => ['--conditions', '-C'].includes(flags[index - 1] ?? '')),
];

/** The conditions of `exports` and `imports` that hold in this process. Node has no call that gives them. */
export const CONDITIONS = { import: ['import', ...COMMON], require: ['require', ...COMMON] };
