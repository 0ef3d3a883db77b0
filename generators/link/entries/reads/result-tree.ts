import type { Shape } from '../../../ir/api.js';
import type { EntryBase, ModelTree, Tree, TreeField } from '../../../ir/app.js';
import type { Assignment } from '../../../ir/mapping.js';
import type { Path } from '../../../ir/reads.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';

/** A stored model at some path. */
export interface RowAt {
  readonly path: Path;
  readonly tree: ModelTree;
  readonly model: LinkedModel;
}

/** A list at some path, and the rows that enclose it. */
export interface ListAt {
  readonly path: Path;
  readonly item: Tree;
  readonly enclosing: readonly RowAt[];
}

/** Named types may be recursive, and nothing that a read needs is deeper. */
const DEEPEST = 6;

/** Finds its way around an entry's result, through named parts, nulls and unions. */
export class ResultTree {
  readonly root: Tree;
  readonly #parts: ReadonlyMap<string, Tree>;
  readonly #site: EntrySite;

  constructor({ result, parts }: Pick<EntryBase, 'result' | 'parts'>, site: EntrySite) {
    this.root = result;
    this.#parts = new Map(parts.map(({ name, tree }) => [name, tree]));
    this.#site = site;
  }

  /** The tree with a part's name resolved, and a plain shape's outermost level spelt out. */
  open(tree: Tree): Tree {
    if (tree.kind === 'part') return this.open(this.#parts.get(tree.name) ?? UNKNOWN);
    if (tree.kind !== 'plain') return tree;
    const { shape } = tree;
    switch (shape.kind) {
      case 'ref': {
        const named = this.#site.api.types.find(({ exportedAs }) => exportedAs === shape.name);
        const { shape: inner } =
          named ?? this.#site.api.types.find(({ name }) => name === shape.name) ?? UNKNOWN;
        return inner.kind === 'ref' && inner.name === shape.name
          ? UNKNOWN
          : this.open(plain(inner));
      }
      case 'nullable':
        return { kind: 'nullable', inner: plain(shape.inner) };
      case 'list':
        return { kind: 'list', item: plain(shape.item) };
      case 'union':
        return {
          kind: 'union',
          members: shape.members.map((own) => ({ when: {}, tree: plain(own) })),
        };
      case 'object':
        return {
          kind: 'object',
          fields: shape.fields.map((field) => ({ ...field, tree: plain(field.shape) })),
        };
      default:
        return tree;
    }
  }

  /** What a value that is not null may be. */
  variants(tree: Tree, depth = 0): Tree[] {
    const own = this.open(tree);
    if (depth > DEEPEST) return [];
    if (own.kind === 'nullable') return this.variants(own.inner, depth + 1);
    if (own.kind !== 'union') return [own];
    return own.members.flatMap((member) => this.variants(member.tree, depth + 1));
  }

  /** The fields that data has beside a model's own properties. */
  fields(tree: Tree): TreeField[] {
    return this.variants(tree).flatMap((own) =>
      own.kind === 'object' ? own.fields : own.kind === 'model' ? own.extras : [],
    );
  }

  at(path: Path, tree = this.root): Tree | undefined {
    const [first, ...rest] = path;
    if (first === undefined) return tree;
    const field = this.fields(tree).find(({ key }) => key === first);
    return field && this.at(rest, field.tree);
  }

  /** The outermost stored models that are in no list. */
  rows(tree = this.root, path: Path = []): RowAt[] {
    return this.variants(tree).flatMap((own) => {
      const model = own.kind === 'model' ? this.#site.models.all.get(own.model) : undefined;
      if (own.kind === 'model') return model?.table ? [{ path, tree: own, model }] : [];
      if (own.kind !== 'object' || path.length >= DEEPEST) return [];
      const fields = own.fields.filter((field) => field.tree.kind !== 'plain');
      return fields.flatMap((field) => this.rows(field.tree, [...path, field.key]));
    });
  }

  /** The outermost lists that hold models. */
  lists(tree = this.root, path: Path = [], enclosing: readonly RowAt[] = []): ListAt[] {
    if (tree.kind === 'plain' || path.length > DEEPEST) return [];
    return this.variants(tree).flatMap((own) => {
      if (own.kind === 'list') return [{ path, item: own.item, enclosing }];
      const around = own.kind === 'model' ? [...enclosing, ...this.rows(own, path)] : enclosing;
      return this.fields(own).flatMap((field) =>
        this.lists(field.tree, [...path, field.key], around),
      );
    });
  }

  /** The row that each item of a list is, or that is its `node`. */
  itemRows(item: Tree): RowAt[] {
    return this.rows(item).filter(({ path }) => path.length === 0 || path.join() === 'node');
  }

  /** Every stored model, at any depth. */
  allRows(): RowAt[] {
    const rows: RowAt[] = [];
    const seen = new Set<Tree>();
    const visit = (tree: Tree): void => {
      for (const own of tree.kind === 'plain' ? [] : this.variants(tree)) {
        if (seen.has(own)) continue;
        seen.add(own);
        if (own.kind === 'list') visit(own.item);
        if (own.kind === 'model') rows.push(...this.rows(own));
        for (const field of this.fields(own)) visit(field.tree);
        if (own.kind === 'model') for (const field of own.nested) visit(field.tree);
      }
    };
    visit(this.root);
    return rows;
  }
}

const UNKNOWN = { kind: 'plain', shape: { kind: 'unknown' } } as const;

function plain(shape: Shape): Tree {
  return { kind: 'plain', shape };
}

export function assignmentsOf({ tree, model }: RowAt): readonly Assignment[] {
  return tree.assignments ?? model.assignments ?? [];
}

/** The keys of the fields that an assignment reads, if it only reads one. */
export function sourceOf({ value }: Assignment): Path | undefined {
  return value.kind === 'field' ? value.path.map(({ key }) => key) : undefined;
}
