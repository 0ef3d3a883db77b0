import type { Field, ObjectShape, Shape } from '../../ir/api.js';
import type { ModelTree, Tree } from '../../ir/app.js';
import type { Assignment, Conversion } from '../../ir/mapping.js';
import { coreOf } from '../../ir/shapes.js';
import { innerShapes } from '../../ir/type-graph.js';
import { acceptsFit } from './accept-fit.js';
import type { EntrySite } from './entry-site.js';
import { areSame, fitSelection, isUsedUp, pathsOf, type Fit } from './fit-selection.js';
import { listed } from '../convert/link-type.js';
import { parentFromArguments } from './from-arguments.js';
import { Mismatch } from '../convert/mismatch.js';
import { NO_MODEL, type LinkedModel } from '../models/models.js';
import { findJoinRows, findRelated } from './row-relations.js';
import { checkSharedColumns } from './shared-columns.js';
import { isSprawling } from './sprawl.js';
import { typedJsonColumns } from './typed-json.js';
import type { ModelFinder, TreeBuilder } from './tree-builder.js';

/** Finds the models in one entry's result, and checks that it selects what each needs. */
export class ResultModels implements ModelFinder {
  readonly used = new Set<LinkedModel>();
  /** The `parent` columns that come from the arguments, by key. */
  readonly fromArguments = new Map<string, Assignment>();
  readonly #site: EntrySite;
  readonly #plain: TreeBuilder;
  #enclosing: string[] = [];
  #parentNames: readonly string[] | undefined;
  /** What `finish` has left to do. */
  readonly #later: (() => void)[] = [];
  /** An object that does not fit its model is left as it is, with no error. */
  #isLenient = false;

  constructor(site: EntrySite, plain: TreeBuilder) {
    this.#site = site;
    this.#plain = plain;
  }

  /**
   * Adds what needs the whole tree, and does not change how a stored result is read: the relations
   * between rows, and the rows inside fields that the result does not show. So it is called after the
   * entry's version is taken.
   */
  finish(): void {
    this.#isLenient = true;
    for (const step of this.#later) step();
  }

  isModel(names: readonly string[]): boolean {
    return this.#candidates(names).length > 0;
  }

  surroundings(): string {
    this.#parentNames ??= [...this.#site.models.all.values()]
      .flatMap((model) => [...model.parents.values()].map(([name]) => name))
      .filter((name) => name !== NO_MODEL);
    return this.#parentNames.map((name) => Number(this.#enclosing.includes(name))).join('');
  }

  modelTree(
    selection: ObjectShape,
    names: readonly string[],
    builder: TreeBuilder,
  ): Tree | undefined {
    const { api, models, linker } = this.#site;
    // A union's member on which nothing was selected.
    if (selection.fields.every(({ name }) => name === '__typename')) return undefined;
    const model = this.#choose(names);
    if (model === undefined || (this.#isLenient && !this.#fitsQuietly(model, selection)))
      return undefined;
    if (model.assignments === undefined || !models.checkKey(model))
      return linker.skip() ?? this.#checkInside(model, selection, builder);
    const isPartial = this.#isPartial(model);
    const { parents, ...fit } = this.#withParents(
      model,
      fitSelection(model, selection, isPartial, api, models),
    );
    // A `parent: true` column that this call does not give keeps its value.
    const unscoped = fit.lacks.filter(({ rule }) => rule.options.parent === true);
    if (unscoped.some(({ rule }) => model.key.includes(rule.target.name))) return undefined;
    const lacks = fit.lacks.filter((lack) => !unscoped.includes(lack));
    if (!acceptsFit(this.#site, model, { ...fit, lacks }, isPartial, selection))
      return linker.failed ? this.#checkInside(model, selection, builder) : undefined;
    if (!this.#isLenient) this.used.add(model);
    // A key that comes from the arguments keeps the rows of different arguments apart.
    const isKeptApart = model.targets.fields.some(
      ({ key, name }) => model.key.includes(name) && this.fromArguments.has(key),
    );
    if (model.table && !isKeptApart)
      checkSharedColumns(model, selection, fit.assignments, this.#site);

    const { assignments, conditional } = fit;
    const isOwn = areSame(assignments, model.assignments);
    const isWhole = fit.lacks.length === 0 && conditional.length === 0;
    const selected = assignments.map(({ key }) => key).filter((key) => !conditional.includes(key));
    this.#enclosing.push(model.name);
    const enclosing = [...this.#enclosing];
    const { hidden, ...fields } = this.#otherFields(model, selection, assignments, builder);
    this.#enclosing.pop();
    const source = model.table ? undefined : this.#plain.build(selection);
    const typedJson = typedJsonColumns(model, selection, assignments, this.#plain, api);
    const tree: ModelTree = {
      kind: 'model',
      model: model.name,
      ...(!isOwn && { assignments }),
      ...(!isWhole && { selected }),
      ...(assignments.some(needsCompiler) && { checkedAs: this.#plain.build(selection) }),
      parents,
      ...fields,
      ...(typedJson.length > 0 && { typedJson }),
      ...(source && source.kind !== 'plain' && { source }),
    };
    const relate = (): void => {
      const site = { model, selection, builder, site: this.#site };
      const related = findRelated(site, tree.extras);
      Object.assign(tree, {
        related,
        joinRows: findJoinRows(site, [...tree.extras, ...tree.nested]),
      });
    };
    this.#later.push(() => {
      this.#enclosing = enclosing;
      const found = hidden
        .filter(({ shape }) => this.#hasRows(shape))
        .map((field) => builder.field(field));
      Object.assign(tree, { nested: [...tree.nested, ...found] });
      if (model.table) relate();
    });
    return tree;
  }

  /** Whether an object can be stored whole as it is, with no help from the entry's options. */
  #fitsQuietly(model: LinkedModel, selection: ObjectShape): boolean {
    const { api, models } = this.#site;
    if (!model.table || !model.assignments || model.key.length === 0) return false;
    const { lacks, conditional } = fitSelection(model, selection, false, api, models);
    const hasParents = [...model.parents.values()].every(([name]) =>
      this.#enclosing.includes(name),
    );
    return lacks.length + conditional.length === 0 && hasParents;
  }

  /** Whether there is an object to store anywhere in a shape that is small enough to follow. */
  #hasRows(root: Shape): boolean {
    if (isSprawling(root, this.#site.api)) return false;
    const seen = new Set([root]);
    for (const shape of seen) {
      const { type, names } = coreOf(shape, this.#site.api);
      const model = type.kind === 'object' && this.#choose(names);
      if (model && this.#fitsQuietly(model, type)) return true;
      for (const inner of innerShapes(type)) seen.add(inner);
    }
    return false;
  }

  /** Checks the models nested in one that has an error, so that their errors are reported too. */
  #checkInside(model: LinkedModel, selection: ObjectShape, builder: TreeBuilder): Tree {
    this.#enclosing.push(model.name);
    this.#otherFields(model, selection, model.assignments ?? [], builder);
    this.#enclosing.pop();
    return { kind: 'plain', shape: { kind: 'unknown' } };
  }

  #candidates(names: readonly string[]): LinkedModel[] {
    const { api, models, options } = this.#site;
    return models.madeFrom(api, names).filter(({ name }) => options.models?.includes(name) ?? true);
  }

  #choose(names: readonly string[]): LinkedModel | undefined {
    const candidates = this.#candidates(names);
    const stored = candidates.filter(({ table }) => table !== undefined);
    const best = stored.length > 0 ? stored : candidates;
    if (best.length < 2) return best[0];
    if (this.#isLenient) return undefined;
    const { linker, operation, at } = this.#site;
    const message = `\`${operation.name}\` gives a \`${names[0]}\`, which could become ${listed(best.map(({ name }) => name))}.`;
    return linker.error(
      'link/ambiguous-model',
      message,
      at,
      'List the models of this entry in `models`.',
    );
  }

  #isPartial({ name }: LinkedModel): boolean {
    const { partial, deletes } = this.#site.options;
    return (
      partial === true ||
      (Array.isArray(partial) && partial.includes(name)) ||
      deletes?.model === name
    );
  }

  #withParents(model: LinkedModel, fit: Fit): Fit & Pick<ModelTree, 'parents'> {
    const parents = [...model.parents].filter(([, [name]]) => this.#enclosing.includes(name));
    const lacks = [...fit.lacks];
    for (const rule of model.rules) {
      const { key } = rule.target;
      const [parent] = model.parents.get(key) ?? [];
      if (parent === undefined || this.#enclosing.includes(parent)) continue;
      // The arguments place the rows that were asked for, and not those that these refer to.
      const isReferredTo = rule.options.parent === true && this.#enclosing.length > 0;
      const assignment = isReferredTo ? undefined : parentFromArguments(rule, this.#site);
      const reason = `no \`${parent}\` encloses it, and no argument has that name`;
      const hint = `Name the argument in \`parent: { ${key}: '…' }\`, or mark the entry \`partial\`.`;
      if (assignment !== undefined) this.fromArguments.set(key, assignment);
      else lacks.push({ rule, mismatch: new Mismatch('link/no-source', reason, hint) });
    }
    const assignments = fit.assignments.filter(
      ({ key }) => !lacks.some(({ rule }) => rule.target.key === key),
    );
    return { ...fit, assignments, lacks, parents: Object.fromEntries(parents) };
  }

  #otherFields(
    model: LinkedModel,
    selection: ObjectShape,
    assignments: readonly Assignment[],
    builder: TreeBuilder,
  ): Pick<ModelTree, 'extras' | 'nested'> & { hidden: Field[] } {
    const paths = assignments.flatMap(pathsOf);
    const ownKeys = [...model.targets.fields.map(({ key }) => key), ...model.local];
    const extras: ModelTree['extras'][number][] = [];
    const nested: ModelTree['nested'][number][] = [];
    // The model has all that was selected under these, so the result does not repeat them.
    const hidden: Field[] = [];
    for (const field of selection.fields) {
      const filled = assignments.find(
        ({ value }) =>
          value.kind === 'field' &&
          value.path.length === 1 &&
          value.path[0]?.key === field.key &&
          makesModels(value.conversion),
      );
      if (filled !== undefined && model.table === undefined) {
        nested.push({ ...builder.field(field), as: filled.key });
      } else if (!isUsedUp(field, paths, this.#site.api) || this.#isWholeRow(field)) {
        const tree = builder.field(field);
        if (!ownKeys.includes(field.key)) extras.push(tree);
        else if (tree.tree.kind !== 'plain') nested.push(tree);
      } else {
        hidden.push(field);
      }
    }
    return { extras, nested, hidden };
  }

  /**
   * Whether a field holds a whole row of some model. It is then stored even if it also feeds
   * columns.
   */
  #isWholeRow(field: Field): boolean {
    const { api, models } = this.#site;
    const { type, names } = coreOf(field.shape, api);
    const isWhole = (model: LinkedModel): boolean =>
      model.table !== undefined &&
      type.kind === 'object' &&
      fitSelection(model, type, false, api, models).lacks.length === 0;
    return this.#candidates(names).some(isWhole);
  }
}

function needsCompiler({ value }: Assignment): boolean {
  const isOpen = (conversion: Conversion): boolean => {
    if (conversion.kind === 'list') return isOpen(conversion.item);
    if (conversion.kind === 'object') return conversion.assignments.some(needsCompiler);
    return conversion.kind === 'unchecked' || conversion.kind === 'model';
  };
  if (value.kind !== 'call') return value.kind === 'field' && isOpen(value.conversion);
  return (
    value.arguments.length === 0 || value.arguments.some(({ accepts }) => accepts === undefined)
  );
}

function makesModels(conversion: Conversion): boolean {
  return conversion.kind === 'list' ? makesModels(conversion.item) : conversion.kind === 'model';
}
