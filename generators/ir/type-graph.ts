import type { NamedShape, Shape } from './api.js';

/** The shapes directly inside one. */
export function innerShapes(shape: Shape): readonly Shape[] {
  const inner: Shape[] = [];
  forEachInner(shape, (one) => inner.push(one));
  return inner;
}

function forEachInner(shape: Shape, visit: (inner: Shape) => void): void {
  if (shape.kind === 'object') {
    for (const field of shape.fields) visit(field.shape);
    if (shape.rest !== undefined) visit(shape.rest);
  } else if (shape.kind === 'nullable') {
    visit(shape.inner);
  } else if (shape.kind === 'list') {
    visit(shape.item);
  } else if (shape.kind === 'union') {
    for (const member of shape.members) visit(member);
  }
}

/** A shape and all that is written inside it, without following `ref`s. */
export function allShapes<Kind extends Shape>(shape: Kind): Kind[] {
  const all: Shape[] = [shape];
  const add = (inner: Shape): unknown => all.push(inner);
  // The list grows while it is walked.
  for (const one of all) forEachInner(one, add);
  // A front end's richer shapes hold only their own kind.
  return all as Kind[];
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
  readonly #shapes = new Map<Named, Named['shape'][]>();
  readonly #uses = new Map<Named, Named[]>();
  /** Types that refer to each other, each group after all that it refers to. */
  readonly groups: readonly (readonly Named[])[];

  constructor(types: readonly Named[]) {
    this.#byName = new Map(types.map((type) => [type.name, type]));
    for (const type of types) {
      const shapes = allShapes(type.shape);
      const uses: Named[] = [];
      for (const shape of shapes) {
        const used = shape.kind === 'ref' ? this.#byName.get(shape.name) : undefined;
        if (used !== undefined) uses.push(used);
      }
      this.#shapes.set(type, shapes);
      this.#uses.set(type, uses);
    }
    this.groups = cycleGroups(types, (type) => this.uses(type));
  }

  get(name: string): Named | undefined {
    return this.#byName.get(name);
  }

  uses(type: Named): readonly Named[] {
    return this.#uses.get(type) ?? [];
  }

  /** A test of whether a shape holds a matching one at any depth, through references too. */
  holding(matches: (shape: Named['shape']) => boolean): (shape: Named['shape']) => boolean {
    const holders = new Set<string>();
    const isHit = (shape: Named['shape']): boolean =>
      shape.kind === 'ref' ? holders.has(shape.name) : matches(shape);
    for (const group of this.groups) {
      if (!group.some((type) => this.#shapes.get(type)?.some(isHit))) continue;
      for (const { name } of group) holders.add(name);
    }
    return (shape) => (shape.kind === 'ref' ? isHit(shape) : allShapes(shape).some(isHit));
  }
}
