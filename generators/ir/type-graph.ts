import type { NamedShape, Shape } from './api.js';

/** The shapes directly inside one. */
export function innerShapes(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case 'nullable':
      return [shape.inner];
    case 'list':
      return [shape.item];
    case 'union':
      return shape.members;
    case 'object': {
      const inner = shape.fields.map((field) => field.shape);
      if (shape.rest !== undefined) inner.push(shape.rest);
      return inner;
    }
    default:
      return [];
  }
}

/** Visits a shape and all that is written inside it, without following `ref`s. */
export function walkShape<Kind extends Shape>(shape: Kind, visit: (shape: Kind) => void): void {
  visit(shape);
  // A front end's richer shapes hold only their own kind.
  for (const inner of innerShapes(shape)) walkShape(inner as Kind, visit);
}

function referencedNames(shape: Shape, names = new Set<string>()): Set<string> {
  walkShape(shape, (inner) => inner.kind === 'ref' && names.add(inner.name));
  return names;
}

interface Visit<Item> {
  readonly item: Item;
  readonly index: number;
  readonly next: Iterator<Item>;
  lowest: number;
  open: boolean;
}

/**
 * Groups items that reach each other, each group after all that it reaches (Tarjan's algorithm).
 * It keeps its own stack, as chains of references run to thousands.
 */
export function cycleGroups<Item>(
  items: Iterable<Item>,
  reaches: (item: Item) => Iterable<Item>,
): Item[][] {
  const groups: Item[][] = [];
  const visits = new Map<Item, Visit<Item>>();
  const open: Visit<Item>[] = [];
  const path: Visit<Item>[] = [];

  function enter(item: Item): void {
    const index = visits.size;
    const next = reaches(item)[Symbol.iterator]();
    const visit = { item, index, next, lowest: index, open: true };
    visits.set(item, visit);
    open.push(visit);
    path.push(visit);
  }

  function leave(visit: Visit<Item>): void {
    path.pop();
    const parent = path.at(-1);
    if (parent !== undefined) parent.lowest = Math.min(parent.lowest, visit.lowest);
    if (visit.lowest !== visit.index) return;
    const group = open.splice(open.lastIndexOf(visit));
    for (const member of group) member.open = false;
    groups.push(group.map(({ item }) => item));
  }

  for (const root of items) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
      const step = visit.next.next();
      if (step.done === true) {
        leave(visit);
        continue;
      }
      const seen = visits.get(step.value);
      if (seen === undefined) enter(step.value);
      else if (seen.open) visit.lowest = Math.min(visit.lowest, seen.index);
    }
  }
  return groups;
}

/** Named shapes and the references between them. */
export class TypeGraph<Named extends Pick<NamedShape, 'name' | 'shape'>> {
  readonly #byName: ReadonlyMap<string, Named>;
  readonly #uses = new Map<Named, Named[]>();
  /** Types that refer to each other, each group after all that it refers to. */
  readonly groups: readonly (readonly Named[])[];

  constructor(types: readonly Named[]) {
    this.#byName = new Map(types.map((type) => [type.name, type]));
    for (const type of types) this.#uses.set(type, this.usedBy(type.shape));
    this.groups = cycleGroups(types, (type) => this.uses(type));
  }

  get(name: string): Named | undefined {
    return this.#byName.get(name);
  }

  uses(type: Named): readonly Named[] {
    return this.#uses.get(type) ?? [];
  }

  usedBy(shape: Shape): Named[] {
    return [...referencedNames(shape)].flatMap((name) => this.#byName.get(name) ?? []);
  }

  /** The names of the types that hold a matching shape at any depth, through references too. */
  holding(matches: (shape: Named['shape']) => boolean): Set<string> {
    const names = new Set<string>();
    for (const group of this.groups) {
      let holds = group.some((type) => this.uses(type).some(({ name }) => names.has(name)));
      for (const { shape } of group) {
        if (!holds) walkShape(shape, (inner) => (holds ||= matches(inner)));
      }
      if (holds) for (const { name } of group) names.add(name);
    }
    return names;
  }
}
