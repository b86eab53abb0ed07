// Scenarios in the layouts that people write. Each comment has a number, so that it can be found again.
import fc from 'fast-check';

/** In these lines, `§` is a place for a comment beside the text, and a line of only `§` for one by itself. */
const TITLES = [
  [],
  ['title: Some step§'],
  ['title: >-§', '  A folded # title'],
  ['title: "Quoted # title"§'],
];
const ACTIONS = [
  ['add: {name: x,   action: open}§'],
  ['add:§', '  §', '  name: x§', '  action: open§', '    §'],
  ['add: {§', '    name: x,§', '    §', '    action: open§', '  }§'],
  ['check: Look§'],
  ['check: |§', '  Look', '', '  # closely'],
  ['check: |+§', '  Look', ''],
  ['check: Look', '  twice§'],
];
const EXPECTATIONS = [
  [],
  ['expect: { instance: x, text: Soup, result: [1, 2] }§'],
  [
    'expect:§',
    '  instance: x§',
    '  §',
    "  text: 'Soup'§",
    '  result:§',
    '    - 1§',
    '    §',
    '    - 2§',
    '  §',
  ],
  ['expect:§', '- instance: x§', '  result: [§', '    1,§', '    2§', '   ]§', '  text: |-§', '    Soup'],
  [
    'expect:§',
    '  instance: x',
    '  text: [Soup]§',
    '  result:§',
    '  view:§',
    '    §',
    '    - item: A§',
    '    - text: B§',
  ],
];
const FLOW_STEPS = [
  ['{ add: { name: x, action: open }, expect: { instance: x, text: Soup, result: [1, 2] } }'],
  ['{check: Look, title: Some step}'],
  [
    '{§',
    '  "title": "Some step",§',
    '  §',
    '  "check": "Look",§',
    '  "expect": {"instance": "x", "text": "Soup"}§',
    ' }',
  ],
];
const BETWEEN = [[], [''], ['', ''], ['', '#', ''], ['#', ''], ['  ']];

const blockStep = fc
  .tuple(
    fc.constantFrom(...TITLES),
    fc.constantFrom(...ACTIONS),
    fc.constantFrom(...EXPECTATIONS),
    fc.boolean(),
  )
  .map(([title, action, expectation, isTitleLast]) =>
    (isTitleLast ? [action, expectation, title] : [title, action, expectation])
      .filter((lines) => lines.length > 0)
      .flatMap((lines) => [...lines, '§']),
  );
const flowStep = fc.constantFrom(...FLOW_STEPS);

export interface Layout {
  text: string;
  /** The text of each step with its own comments, without a comma that follows it. */
  steps: string[];
  /** The comments that are no step's, each with the number of steps before it. */
  others: { comment: string; after: number }[];
}

export const commentsOf = (text: string): string[] => text.match(/# c\d+\./g) ?? [];

export const layouts = fc
  .record({
    isFlow: fc.constantFrom(false, false, false, true),
    indent: fc.constantFrom('', '  ', '    '),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    hasLastLineEnd: fc.boolean(),
    hasKeyAfter: fc.boolean(),
    coins: fc.array(fc.boolean(), { minLength: 23, maxLength: 23 }),
    steps: fc.array(
      fc.record({
        block: fc.oneof(blockStep, blockStep, flowStep),
        flow: flowStep,
        before: fc.constantFrom(...BETWEEN),
      }),
      { minLength: 2, maxLength: 4 },
    ),
  })
  .map(({ isFlow, lineEnd, hasLastLineEnd, hasKeyAfter, coins, steps, ...options }): Layout => {
    const indent = isFlow ? '  ' : options.indent;
    let count = 0;
    const comment = () => `# c${count++}.`;
    const maybeComment = () => (coins[count % coins.length] ? comment() : void count++);
    const written = (lines: string[]): string =>
      lines
        .flatMap((line) => {
          if (!line.includes('§')) return `${line.replace(/^( *)#$/, (_, spaces) => spaces + comment())}\n`;
          const one = maybeComment();
          if (line.trim() === '§') return one ? `${line.replace('§', one)}\n` : [];
          return `${line.replace('§', one ? ` ${one}` : '')}\n`;
        })
        .join('');

    const layout: Layout = { text: '', steps: [], others: [] };
    const addOthers = (lines: string[]): void => {
      const text = written(lines);
      layout.text += text;
      layout.others.push(...commentsOf(text).map((one) => ({ comment: one, after: layout.steps.length })));
    };
    addOthers(['§', 'version: 2§', '§', isFlow ? 'steps: [§' : 'steps:§']);
    for (const { block, flow, before } of steps) {
      const lines = isFlow ? flow : block;
      const body = lines.map((line, index) => {
        const isEnd = index === lines.length - 1 && line.endsWith('}');
        const start = isFlow ? '' : ['- ', '  '][Math.min(index, 1)];
        return line && `${indent}${start}${line}${isEnd && isFlow ? ',' : ''}${isEnd ? '§' : ''}`;
      });
      addOthers(before.map((line) => (line === '#' ? `${indent}#` : line)));
      const step = written([`${indent}§`, `${indent}§`, ...body, `${indent} §`]);
      layout.text += step;
      layout.steps.push(step);
    }
    addOthers([
      `${indent}§`,
      ...(isFlow ? [']§'] : []),
      '§',
      ...(hasKeyAfter ? ['name: Last§', '', '§'] : []),
    ]);
    const text = hasLastLineEnd || /\|\+/.test(layout.text) ? layout.text : layout.text.slice(0, -1);
    return { ...layout, text: text.replaceAll('\n', lineEnd) };
  });
