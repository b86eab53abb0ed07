// Turns a type into the TypeScript that uses it, with the helpers that consumer-program.ts declares.
import ts from 'typescript';

const { TypeFlags } = ts;
const has = (type: ts.Type, flags: ts.TypeFlags) => (type.flags & flags) !== 0;
const partsOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
const isStructured = (type: ts.Type) => has(type, TypeFlags.Object | TypeFlags.Intersection);
const isPromise = ({ symbol }: ts.Type) => symbol?.name === 'Promise';
const isPlaywrights = (declaration?: ts.Node) =>
  declaration?.getSourceFile().fileName.includes('/node_modules/playwright');

/** Members that only the matchers use. No document offers them to programs. */
const INTERNAL = { InstanceHandle: ['driver', 'observer'] };

export function block(head: string, lines: string[], tail = '}') {
  return lines.length === 0
    ? head + tail
    : [head, ...lines.map((line) => line.replace(/^/gm, '  ')), tail].join('\n');
}

/** Statements that evaluate `value`, and run `lines` with it as `result`. */
export const using = (value: string, lines: string[]) =>
  lines.length === 0 ? [`${value};`] : [block(`use(${value}, (result) => {`, lines, '});')];

export class UsageWriter {
  readonly names = new Map<ts.Type, string>();
  /** The named types that a program is given, and those that it makes. Each is spelt out once. */
  readonly given = new Set<ts.Type>();
  readonly made = new Set<ts.Type>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** Statements that compile while `value` has all that `type` has. */
  read(value: string, type: ts.Type, expand = false): string[] {
    if (has(type, TypeFlags.Void | TypeFlags.Unknown | TypeFlags.Any)) return [];
    const { named, others } = this.split(type, expand);
    named.forEach((one) => this.given.add(one));
    const literals = others.filter((one) => one.isLiteral()).map((one) => this.checker.typeToString(one));
    const structures = others.filter((one) => isStructured(one) && !this.foreignName(one));
    const lines =
      structures.length === partsOf(type).length ? [] : [`${value} satisfies ${this.outline(type, expand)};`];
    if (literals.length > 0) lines.push(`mayBe(${value}, ${literals.join(', ')});`);

    const present = partsOf(type).filter((one) => !has(one, TypeFlags.Null | TypeFlags.Undefined));
    if (structures.length < present.length || structures.length === 0) return lines;
    const sure = present.length < partsOf(type).length ? `${value}!` : value;
    if (structures.length === 1) return [...lines, ...this.readStructure(sure, structures[0])];

    const tag = this.members(structures[0]).find(({ name }) =>
      structures.every((one) => this.member(one, name)?.isLiteral()),
    );
    if (!tag) throw new Error(`Nothing tells the cases of ${value} apart.`);
    const cases = structures.map((one) =>
      block(
        `if (${sure}.${tag.name} === ${this.checker.typeToString(this.member(one, tag.name))}) {`,
        this.readStructure(value, one, tag.name),
      ),
    );
    return [...lines, ...cases];
  }

  /** Statements that call `callee` in every way, with `first` before the rest, and read its answer. */
  call(callee: string, signature: ts.Signature, first: string[] = []) {
    const calls = this.argumentLists(signature, first).map((list) => `${callee}(${list})`);
    const returned = signature.getReturnType();
    const last = calls.pop();
    const answer = isPromise(returned)
      ? this.read(last, returned)
      : using(last, this.read('result', returned));
    return [...calls.map((one) => `${one};`), ...answer];
  }

  private argumentLists(signature: ts.Signature, first: string[] = []) {
    // Playwright hands a matcher's parameters on as one tuple.
    const parameters = this.checker
      .getExpandedParameters(signature)[0]
      .map((_parameter, index) => this.checker.getParameterType(signature, index))
      .slice(first.length)
      .map((type) => ({
        values: this.make(type),
        optional: partsOf(type).some((one) => has(one, TypeFlags.Undefined)),
      }));
    return combinations(parameters, true).map((values) => [...first, ...values].join(', '));
  }

  /** Expressions that, between them, take every form that `type` allows. Literals let the compiler see a lost member. */
  make(type: ts.Type, expand = false): string[] {
    const { named, others } = this.split(type, expand);
    named.forEach((one) => this.made.add(one));
    const defined = others.filter((one) => !has(one, TypeFlags.Undefined));
    const isPlain = (one: ts.Type) => !isStructured(one) || this.foreignName(one);
    const plain = [
      ...named.map((one) => this.names.get(one)),
      ...defined.filter(isPlain).map((one) => this.foreignName(one) ?? this.checker.typeToString(one)),
    ];
    return [
      ...(plain.length > 0 ? [`some<${plain.join(' | ').replace('false | true', 'boolean')}>()`] : []),
      ...defined.filter((one) => !isPlain(one)).flatMap((one) => this.makeStructure(one)),
    ];
  }

  private readStructure(value: string, type: ts.Type, except?: string): string[] {
    if (isPromise(type))
      return [
        block(`${value}.then((result) => {`, this.read('result', this.checker.getAwaitedType(type)), '});'),
      ];
    if (this.checker.isArrayType(type))
      return [`${value} satisfies unknown[];`, ...this.read(`${value}[0]`, type.getNumberIndexType())];
    if (type.getStringIndexType()) return this.read(`${value}[some<string>()]`, type.getStringIndexType());
    const bases = (type.isClassOrInterface() ? type.getBaseTypes() : []).flatMap(
      (base) => this.foreignName(base) ?? [],
    );
    return [
      ...bases.map((base) => `${value} satisfies ${base};`),
      ...type.getCallSignatures().flatMap((signature) => this.call(value, signature)),
      ...this.members(type)
        .filter(({ name }) => name !== except)
        .flatMap(({ name }) => this.read(`${value}.${name}`, this.member(type, name))),
    ];
  }

  private makeStructure(type: ts.Type): string[] {
    // `object & …` is how the SDK takes an interface. The index signature beside it makes the literals.
    if (type.isIntersection() && type.types.some((one) => has(one, TypeFlags.NonPrimitive))) return [];
    if (this.checker.isArrayType(type)) return [`[${this.make(type.getNumberIndexType()).join(', ')}]`];
    // Its `then` is generic, and would be spelt out without end.
    if (type.symbol?.name === 'PromiseLike')
      return this.make(this.checker.getAwaitedType(type)).map((value) => `Promise.resolve(${value})`);
    const entry = type.getStringIndexType();
    if (entry && !has(entry, TypeFlags.Never))
      return this.make(entry).map((value) => `{ [some<string>()]: ${value} }`);
    const [signature] = type.getCallSignatures();
    if (signature) {
      const names = signature.parameters.map(({ name }) => `$${name}`);
      const reads = names.flatMap((name, index) =>
        this.read(name, signature.getTypeParameterAtPosition(index)),
      );
      return this.make(signature.getReturnType()).map((answer) =>
        block(`(${names.join(', ')}) => {`, [...reads, `return ${answer};`]),
      );
    }
    // A type with methods and no exported name, such as what a scenario runs on, comes from the library.
    if (!this.names.has(type) && this.members(type).some(({ flags }) => flags & ts.SymbolFlags.Method)) {
      const fitting = [...this.names].filter(([named]) => this.checker.isTypeAssignableTo(named, type));
      if (fitting.length > 0) return fitting.map(([, name]) => `some<${name}>()`);
    }
    const members = this.members(type).map(({ name, flags }) => ({
      values: this.make(this.member(type, name)).map((value) => `${name}: ${value}`),
      optional: (flags & ts.SymbolFlags.Optional) !== 0,
    }));
    return combinations(members, false).map((values) =>
      values.length > 0 ? `{ ${values.join(', ')} }` : '{}',
    );
  }

  /** The type as loosely as a reader takes it: any string for a set of strings, which may grow. */
  private outline(type: ts.Type, expand: boolean) {
    const { named, others } = this.split(type, expand);
    const loosely = (one: ts.Type) => {
      if (this.checker.isArrayType(one)) return `Array<${this.outline(one.getNumberIndexType(), false)}>`;
      if (isStructured(one)) return this.foreignName(one) ?? 'object';
      return this.checker.typeToString(this.checker.getBaseTypeOfLiteralType(one));
    };
    return [...new Set([...named.map((one) => this.names.get(one)), ...others.map(loosely)])].join(' | ');
  }

  /** The exported types within a union, and the rest of it. */
  private split(type: ts.Type, expand: boolean) {
    const named = [];
    let others = partsOf(type);
    for (const candidate of expand ? [] : this.names.keys()) {
      if (!partsOf(candidate).every((part) => others.includes(part))) continue;
      named.push(candidate);
      others = others.filter((part) => !partsOf(candidate).includes(part));
    }
    return { named, others };
  }

  private foreignName({ symbol }: ts.Type) {
    if (symbol?.name === 'RegExp') return symbol.name;
    return isPlaywrights(symbol?.declarations?.find(ts.isInterfaceDeclaration))
      ? `playwright.${symbol.name}`
      : undefined;
  }

  private members(type: ts.Type) {
    const isPublic = ({ valueDeclaration }: ts.Symbol) =>
      !valueDeclaration ||
      !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
    const isOffered = ({ name, declarations }: ts.Symbol) =>
      !isPlaywrights(declarations?.[0]) && !INTERNAL[type.symbol?.name]?.includes(name);
    return type.getProperties().filter(isPublic).filter(isOffered);
  }

  private member(type: ts.Type, name: string) {
    const symbol = type.getProperty(name);
    return symbol && this.checker.getTypeOfSymbol(symbol);
  }
}

/** Lists of values for some slots: one with only those required, then enough to use every value once. */
function combinations(slots: { values: string[]; optional: boolean }[], positional: boolean) {
  const least = slots.filter(({ optional }) => !optional).map(({ values }) => values[0]);
  const full = Array.from({ length: Math.max(0, ...slots.map(({ values }) => values.length)) }, (_, index) =>
    slots.flatMap(({ values, optional }) => values[index] ?? (optional && !positional ? [] : values[0])),
  );
  return [...new Map([...full, least].map((values) => [values.join(), values])).values()];
}
