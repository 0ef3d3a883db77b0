import type { Shape } from '../../ir/api.js';
import type { Entry, Tree, TreeField } from '../../ir/app.js';

/** With fewer fields than this at all its depths, a selection is easier to read in place. */
const FEWEST_FIELDS = 50;

/** Equal selections, as a GraphQL fragment makes in every entry that spreads it. */
export interface SelectionGroup {
  /** The first entry that has it. */
  readonly entry: Entry;
  readonly name: string;
  readonly tree: Tree;
}

interface Counted extends SelectionGroup {
  readonly id: number;
  readonly fields: number;
  /** The places that would print it if every repeated selection were printed once. */
  uses: number;
}

/** What is found directly inside one selection. */
interface Contents {
  readonly inner: Counted[];
  fields: number;
  /** It names one of the entry's parts, and so means something else in another entry. */
  hasPart: boolean;
}

/** The large selections that are repeated, by each tree or plain shape that is one of them. */
export function groupSelections(entries: readonly Entry[]): Map<Tree | Shape, SelectionGroup> {
  const byText = new Map<string, Counted>();
  const large = new Map<Tree | Shape, Counted>();
  for (const entry of entries) {
    const root: Contents = { inner: [], fields: 0, hasPart: false };
    const speller = new Speller(entry, byText, large);
    // A plain result is printed as the name that its API exports.
    for (const tree of [entry.result, ...entry.parts.map((part) => part.tree)])
      if (tree !== entry.result || tree.kind !== 'plain') speller.tree(tree, entry.name, root);
    for (const one of root.inner) one.uses++;
  }
  return new Map([...large].filter(([, { uses }]) => uses > 1));
}

/** Spells all that decides how a tree is printed, with a number for each selection inside it. */
class Speller {
  readonly #entry: Entry;
  readonly #byText: Map<string, Counted>;
  readonly #large: Map<Tree | Shape, Counted>;

  constructor(entry: Entry, byText: Map<string, Counted>, large: Map<Tree | Shape, Counted>) {
    this.#entry = entry;
    this.#byText = byText;
    this.#large = large;
  }

  tree(tree: Tree, key: string, outer: Contents): unknown {
    const fields = (all: readonly TreeField[] | undefined, own: Contents): unknown =>
      all?.map((field) => {
        own.fields++;
        return { ...field, description: undefined, tree: this.tree(field.tree, field.key, own) };
      });
    const inner = (one: Tree | undefined, own: Contents): unknown =>
      one && this.tree(one, key, own);
    switch (tree.kind) {
      case 'plain':
        return ['plain', this.#shape(tree.shape, key, outer)];
      case 'custom':
        return tree;
      case 'part':
        return (outer.hasPart = true);
      case 'nullable':
        return ['nullable', inner(tree.inner, outer)];
      case 'list':
        return ['list', inner(tree.item, outer)];
      case 'union':
        return this.#selection(tree, tree, key, outer, (own) =>
          tree.members.map((member) => [member.when, inner(member.tree, own)]),
        );
      case 'object':
        return this.#selection(tree, tree, key, outer, (own) => ({
          fields: fields(tree.fields, own),
          rest: inner(tree.rest, own),
        }));
      case 'model':
        return this.#selection(tree, tree, tree.model, outer, (own) => {
          own.fields += 1 + (tree.assignments?.length ?? 0);
          return {
            ...tree,
            extras: fields(tree.extras, own),
            nested: fields(tree.nested, own),
            typedJson: fields(tree.typedJson, own),
            checkedAs: inner(tree.checkedAs, own),
            source: inner(tree.source, own),
          };
        });
    }
  }

  #shape(shape: Shape, key: string, outer: Contents): unknown {
    if (shape.kind === 'nullable') return ['nullable', this.#shape(shape.inner, key, outer)];
    if (shape.kind === 'list') return ['list', this.#shape(shape.item, key, outer)];
    if (shape.kind === 'union') return shape.members.map((one) => this.#shape(one, key, outer));
    if (shape.kind !== 'object') return shape;
    return this.#selection(shape, { kind: 'plain', shape }, shape.typeName ?? key, outer, (own) => {
      own.fields += shape.fields.length;
      return {
        plain: shape.fields.map((one) => [
          one.key,
          one.optional,
          this.#shape(one.shape, one.key, own),
        ]),
        rest: shape.rest && this.#shape(shape.rest, key, own),
      };
    });
  }

  #selection(
    node: Tree | Shape,
    tree: Tree,
    name: string,
    outer: Contents,
    spell: (own: Contents) => unknown,
  ): number {
    const own: Contents = { inner: [], fields: 0, hasPart: false };
    const spelt = spell(own);
    outer.fields += own.fields;
    if (own.hasPart) {
      outer.hasPart = true;
      for (const one of own.inner) one.uses++;
      return -1;
    }
    const text = JSON.stringify([this.#entry.api, spelt]);
    let counted = this.#byText.get(text);
    if (counted === undefined) {
      const { size: id } = this.#byText;
      counted = { entry: this.#entry, name, tree, id, fields: own.fields, uses: 0 };
      this.#byText.set(text, counted);
      for (const one of own.inner) one.uses++;
    }
    if (counted.fields >= FEWEST_FIELDS) this.#large.set(node, counted);
    outer.inner.push(counted);
    return counted.id;
  }
}
