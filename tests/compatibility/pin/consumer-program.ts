// Writes a program that uses all of the built types: it sends every value that they take, and reads every
// member that they give. It names only what is exported, and never depends on a list being complete, so it
// stops compiling when something is removed or narrowed, and not when something is added.
import ts from 'typescript';
import { compile, isOurs } from '../surface/types.js';
import { block, UsageWriter, using } from './usage-writer.js';

const PREAMBLE = `// The entries
import type * as playwright from '@playwright/test';
import * as sdk from 'storyscope/sdk';
import * as page from 'storyscope/page';
import * as kit from 'storyscope/playwright';

declare function some<T>(): T;
declare function mayBe<T>(value: T, ...values: NoInfer<T>[]): void;
declare function use<T>(value: T, user: (result: T) => void): void;
`;

/** Programs get these from the library and pass them back, so they may gain required members. */
const HANDLES = ['kit.Sandbox', 'kit.InstanceHandle'];

/** What is generic is used through these instead, one instance at a time. */
const PROBES = `
const call = some<sdk.Client['call']>();
const inPage = { ...page, onData: page.onData<page.Json>, tap: page.tap<page.Json> };
const matchers = kit.expect(some<kit.InstanceHandle>());
const options = some<Partial<kit.StoryscopeOptions>>();
`;

const isDeclaredByUs = (symbol: ts.Symbol) => symbol.declarations?.some((one) => isOurs(one.getSourceFile()));

/** The program has no workspace's declarations, and without those these types stand for nothing. */
const needsDeclarations = ({ declarations: [first] }: ts.Symbol) =>
  'typeParameters' in first &&
  (first.typeParameters !== undefined || first.getSourceFile().fileName.endsWith('/declared.d.ts'));

function probe(extra = '') {
  const { program, consumer } = compile(PREAMBLE + PROBES + extra);
  const checker = program.getTypeChecker();
  const find = (name: string) => checker.resolveName(name, consumer, ts.SymbolFlags.All, false);
  const exportsOf = (entry: string) =>
    checker.getExportsOfModule(checker.getAliasedSymbol(find(entry))).map((symbol) => ({
      name: `${entry}.${symbol.name}`,
      symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      isTypeOnly: symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration),
    }));
  return {
    checker,
    exportsOf,
    typeOf: (name: string) => checker.getTypeOfSymbol(find(name)),
  };
}

export function consumerProgram(methods: string[]) {
  const { checker, exportsOf, typeOf } = probe(
    methods.map((name, index) => `const call${index} = call<'${name}'>;`).join('\n'),
  );
  const exported = ['sdk', 'kit'].flatMap(exportsOf);
  const writer = new UsageWriter(checker);
  const sections: string[] = [];
  const section = (heading: string, lines: string[]) => sections.push([`// ${heading}`, ...lines].join('\n'));

  const types = exported
    .filter(({ symbol }) => symbol.flags & ts.SymbolFlags.Type && !needsDeclarations(symbol))
    .map(({ name, symbol }) => ({ name, type: checker.getDeclaredTypeOfSymbol(symbol) }));
  for (const { name, type } of types) writer.names.set(type, name);
  writer.names.set(typeOf('call'), "sdk.Client['call']");

  for (const { name, symbol, isTypeOnly } of exported) {
    const isValue = !isTypeOnly && symbol.flags & ts.SymbolFlags.Value;
    if (!isValue || name === 'kit.test' || name === 'kit.expect') continue;
    const type = checker.getTypeOfSymbol(symbol);
    const constructions = type
      .getConstructSignatures()
      .flatMap((signature) => writer.call(`new ${name}`, signature));
    section(name, constructions.length > 0 ? constructions : writer.read(name, type));
  }
  for (const [index, name] of methods.entries())
    section(
      `sdk.Client.call ${name}`,
      writer.call('some<sdk.Client>().call', typeOf(`call${index}`).getCallSignatures()[0], [`'${name}'`]),
    );
  for (const matcher of typeOf('matchers').getProperties().filter(isDeclaredByUs))
    section(
      `kit.expect ${matcher.name}`,
      writer.read(`kit.expect(some<kit.InstanceHandle>()).${matcher.name}`, checker.getTypeOfSymbol(matcher)),
    );
  for (const { name } of typeOf('inPage').getProperties())
    section(
      `page.${name}`,
      writer.read(`page.${name}`, checker.getTypeOfPropertyOfType(typeOf('inPage'), name)),
    );
  section(
    'page types',
    exportsOf('page')
      .filter(({ isTypeOnly }) => isTypeOnly)
      .map(({ name }) => `some<${name}>();`),
  );
  section('kit.test', [
    block(
      "kit.test('', (fixtures) => {",
      ['fixtures satisfies kit.StoryscopeFixtures & kit.StoryscopeOptions & playwright.PlaywrightTestArgs;'],
      '});',
    ),
    ...writer.make(typeOf('options')).map((options) => `kit.test.use(${options});`),
  ]);

  // Spelling one type out may bring up others. What nothing brings up is for programs to read.
  const done = new Set<string>();
  const pending = () =>
    [
      ...types
        .filter(({ type }) => writer.made.has(type))
        .map((one) => ({ ...one, heading: `${one.name}, sent`, sent: true })),
      ...types
        .filter(({ type }) => writer.given.has(type) || !writer.made.has(type))
        .map((one) => ({ ...one, heading: `${one.name}, read` })),
    ].find(({ heading }) => !done.has(heading));
  for (let next = pending(); next; next = pending()) {
    const { name, type, heading, sent } = next;
    done.add(heading);
    if (!sent) section(heading, using(`some<${name}>()`, writer.read('result', type, true)));
    else if (HANDLES.includes(name)) writer.given.add(type);
    else
      section(
        heading,
        writer.make(type, true).map((value) => `(${value}) satisfies ${name};`),
      );
  }
  return `${PREAMBLE}\n${sections.join('\n\n')}\n`;
}
