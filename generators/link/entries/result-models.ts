import { warningAt } from '../../diagnostics/diagnostic.js';
import type { Field, ObjectShape } from '../../ir/api.js';
import type { ModelTree, Tree } from '../../ir/app.js';
import type { Assignment, Conversion } from '../../ir/mapping.js';
import { coreOf } from '../../ir/shapes.js';
import type { EntrySite } from './entry-site.js';
import { fitSelection, isUsedUp, pathsOf, type Fit } from './fit-selection.js';
import { listed } from '../convert/link-type.js';
import { parentFromArguments } from './from-arguments.js';
import { inside } from '../linker.js';
import { Mismatch } from '../convert/mismatch.js';
import type { LinkedModel } from '../models/models.js';
import type { ModelFinder, TreeBuilder } from './tree-builder.js';

/** Finds the models in one entry's result, and checks that it selects what each needs. */
export class ResultModels implements ModelFinder {
  readonly used = new Set<LinkedModel>();
  /** The `parent` columns that come from the arguments, by key. */
  readonly fromArguments = new Map<string, Assignment>();
  readonly #site: EntrySite;
  readonly #plain: TreeBuilder;
  readonly #enclosing: string[] = [];

  constructor(site: EntrySite, plain: TreeBuilder) {
    this.#site = site;
    this.#plain = plain;
  }

  isModel(names: readonly string[]): boolean {
    return this.#candidates(names).length > 0;
  }

  surroundings(): string {
    const parents = [...this.#site.models.all.values()].flatMap((model) => [
      ...model.parents.values(),
    ]);
    return parents.map(([name]) => Number(this.#enclosing.includes(name))).join('');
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
    if (model === undefined) return undefined;
    if (model.assignments === undefined || !models.checkKey(model))
      return linker.skip() ?? this.#checkInside(model, selection, builder);
    const isPartial = this.#isPartial(model);
    const { parents, ...fit } = this.#withParents(
      model,
      fitSelection(model, selection, isPartial, api, models),
    );
    if (!this.#accepts(model, fit, isPartial, selection))
      return linker.failed ? this.#checkInside(model, selection, builder) : undefined;
    this.used.add(model);

    const { assignments, conditional } = fit;
    const isOwn = JSON.stringify(assignments) === JSON.stringify(model.assignments);
    const isWhole = fit.lacks.length === 0 && conditional.length === 0;
    const selected = assignments.map(({ key }) => key).filter((key) => !conditional.includes(key));
    this.#enclosing.push(model.name);
    const fields = this.#otherFields(model, selection, assignments, builder);
    this.#enclosing.pop();
    const source = model.table ? undefined : this.#plain.build(selection);
    return {
      kind: 'model',
      model: model.name,
      ...(!isOwn && { assignments }),
      ...(!isWhole && { selected }),
      ...(assignments.some(needsCompiler) && { checkedAs: this.#plain.build(selection) }),
      parents,
      ...fields,
      ...(source && source.kind !== 'plain' && { source }),
    };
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
      const assignment = parentFromArguments(rule, this.#site);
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

  #accepts(model: LinkedModel, fit: Fit, isPartial: boolean, selection: ObjectShape): boolean {
    const { linker, operation, options, at } = this.#site;
    const unselected = fit.lacks.filter(({ mismatch }) => mismatch.code === 'link/unknown-field');
    const others = fit.lacks.filter(({ mismatch }) =>
      isPartial ? !mismatch.isAbsence : mismatch.code !== 'link/unknown-field',
    );
    for (const { rule, mismatch } of others) {
      const lead = `\`${operation.name}\` cannot feed \`${model.name}.${rule.target.key}\``;
      linker.mismatch(mismatch, lead, at, [
        { message: `The ${model.targets.noun}.`, at: rule.target.at },
      ]);
    }
    const here = { message: 'The selection.', at: selection.fields[0]?.at ?? operation.at };
    if (isPartial) {
      const key = fit.lacks
        .map(({ rule }) => rule.target.name)
        .filter((name) => model.key.includes(name));
      if (key.length > 0 && options.deletes?.model !== model.name) {
        const message = `\`${operation.name}\` gives a \`${model.name}\` without ${listed(key)}, so it is kept as it came, and not as a row.`;
        linker.report(
          warningAt(
            'link/missing-key',
            message,
            at,
            'Select the key, or leave the model out of `models`.',
            [here],
          ),
        );
      }
      return key.length === 0 && others.length === 0;
    }
    const short = model.rules.filter(
      (rule) =>
        unselected.some((lack) => lack.rule === rule) || fit.conditional.includes(rule.target.key),
    );
    if (short.length === 0) return others.length === 0;
    const fields = short.flatMap((rule) => {
      const { missing, fields: [holder] = [] } =
        unselected.find((lack) => lack.rule === rule)?.mismatch ?? {};
      if (holder && missing !== undefined) return `${holder.key}.${missing}`;
      return rule.options.from ?? rule.reads ?? this.#fieldName(model, rule.target.key);
    });
    const verb = unselected.length > 0 ? 'does not select' : 'does not always select';
    const message = `\`${operation.name}\` ${verb} ${listed(fields)}, which the model \`${model.name}\` needs.`;
    const needs = short.map(({ target }) => ({
      message: `The ${model.targets.noun} \`${target.name}\`.`,
      at: target.at,
    }));
    const hint =
      'Select it, or mark the entry `partial: true` to update only the columns that it has.';
    linker.error('link/incomplete-selection', message, inside(at, 'remote'), hint, [
      here,
      ...needs,
    ]);
    return false;
  }

  #fieldName(model: LinkedModel, key: string): string {
    const value = model.assignments?.find((assignment) => assignment.key === key)?.value;
    return (value?.kind === 'field' ? value.path[0]?.key : undefined) ?? key;
  }

  #otherFields(
    model: LinkedModel,
    selection: ObjectShape,
    assignments: readonly Assignment[],
    builder: TreeBuilder,
  ): Pick<ModelTree, 'extras' | 'nested'> {
    const paths = assignments.flatMap(pathsOf);
    const ownKeys = [...model.targets.fields.map(({ key }) => key), ...model.local];
    const extras: ModelTree['extras'][number][] = [];
    const nested: ModelTree['nested'][number][] = [];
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
      }
    }
    return { extras, nested };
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
