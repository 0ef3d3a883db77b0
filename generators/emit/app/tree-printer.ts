import type { Shape } from '../../ir/api.js';
import type { Entry, Model, ModelTree, Tree, TreeField } from '../../ir/app.js';
import { camelCase, pascalCase } from '../../ir/names.js';
import { tableName } from '../../ir/database.js';
import { listOf, objectWithRest, plainType } from './plain-type.js';
import {
  array,
  call,
  code,
  data,
  declared,
  globalName,
  identifier,
  importedType,
  literal,
  nothing,
  object,
  objectType,
  property,
  runtimeType,
  specifier,
  typeMember,
  union,
  userValue,
  type Code,
} from '../printer/index.js';
import { mapperParameters, picked } from './emit-model.js';
import { mappingCode, parentKeys } from './mapping-code.js';
import { partsIn } from './parts-in.js';
import { mapper, modelType, SHARED_PATH } from './paths.js';
import { adaptedType, orNull, type Alternatives } from '../types/shape-type.js';
import { neededType } from './source-type.js';

/** Names the parts and selections that are printed once for several entries, and gives nothing for the others. */
export interface SharedNames {
  typeName(entry: Entry, part: string): string | undefined;
  plan(entry: Entry, part: string, isItem: boolean): Code | undefined;
  selectionType(selection: Tree | Shape): Code | undefined;
  selectionPlan(selection: Tree, isItem: boolean): Code | undefined;
}

/** Prints one entry's trees as types and as plans. A part that is used once is printed in place. */
export class TreePrinter {
  readonly #entry: Entry;
  readonly #models: ReadonlyMap<string, Model>;
  readonly #claim: (name: string) => string;
  readonly #parts: ReadonlyMap<string, Tree>;
  readonly #elsewhere: SharedNames;
  readonly #shared = new Set<string>();
  readonly #names = new Map<string, string>();
  /** The named parts that what was printed refers to. */
  readonly declarations: Code[] = [];

  /** `claim` gives a name that is free in the file. */
  constructor(
    entry: Entry,
    models: ReadonlyMap<string, Model>,
    claim: (name: string) => string,
    elsewhere: SharedNames,
  ) {
    this.#elsewhere = elsewhere;
    this.#entry = entry;
    this.#models = models;
    this.#claim = claim;
    const used = new Set<string>();
    for (const tree of [entry.arguments, entry.result, ...entry.parts.map((part) => part.tree)])
      for (const name of partsIn(tree)) (used.has(name) ? this.#shared : used).add(name);
    this.#parts = new Map(entry.parts.map(({ name, tree }) => [name, tree]));
  }

  type(tree: Tree): Alternatives {
    const name = this.#elsewhere.selectionType(tree);
    return name ? [name] : this.#type(tree);
  }

  /** As `type`, but with the outermost level written out even if it has a name. */
  spelledType(tree: Tree): Alternatives {
    return this.#type(tree, tree.kind === 'plain' ? tree.shape : undefined);
  }

  #type(tree: Tree, spelled?: Shape): Alternatives {
    switch (tree.kind) {
      case 'plain':
        return plainType(tree.shape, this.#entry.api, (shape) =>
          shape === spelled ? undefined : this.#elsewhere.selectionType(shape),
        );
      case 'custom':
        return [adaptedType(tree.adapter)];
      case 'nullable':
        return orNull(this.type(tree.inner));
      case 'list':
        return [listOf(this.type(tree.item), this.#isIntersection(tree.item))];
      case 'union':
        return tree.members.flatMap((member) => this.type(member.tree));
      case 'object':
        return [objectWithRest(this.#members(tree.fields), tree.rest && this.type(tree.rest))];
      case 'model':
        return [this.#modelType(tree)];
      case 'part': {
        const shared = this.#elsewhere.typeName(this.#entry, tree.name);
        if (shared !== undefined) return [importedType({ generated: SHARED_PATH }, shared)];
        if (!this.#shared.has(tree.name)) return this.type(this.#part(tree.name));
        return [
          this.#named(
            pascalCase(`${this.#entry.name} ${tree.name}`),
            `type ${tree.name}`,
            (name) => code`export type ${name} = ${union(this.type(this.#part(tree.name)))};`,
          ),
        ];
      }
    }
  }

  /** The entry's own names for the types that it uses twice. Users import them, so they must stay. */
  aliases(): Code[] {
    const names = [...this.#shared].flatMap((part) => {
      const shared = this.#elsewhere.typeName(this.#entry, part);
      if (shared === undefined) return [];
      const own = this.#claim(pascalCase(`${this.#entry.name} ${part}`));
      return [code`${identifier(shared)} as ${identifier(own)}`];
    });
    const from = specifier({ generated: SHARED_PATH });
    return names.length === 0 ? [] : [code`export type ${object(names)} from ${from};`];
  }

  /** Nothing for a tree that stays as it is. With `isItem`, a deleted row takes its null along. */
  plan(tree: Tree, isItem = false): Code | undefined {
    return this.#elsewhere.selectionPlan(tree, isItem) ?? this.spelledPlan(tree, isItem);
  }

  /** As `plan`, but with the outermost level written out even if it has a name. */
  spelledPlan(tree: Tree, isItem: boolean): Code | undefined {
    switch (tree.kind) {
      case 'plain':
        return undefined;
      case 'custom':
        return object([property('adapter', userValue(tree.adapter))]);
      case 'nullable':
        return isItem || tree.inner.kind === 'custom'
          ? this.plan(tree.inner, isItem)
          : wrapped('nullable', this.plan(tree.inner));
      case 'list':
        return wrapped('list', this.plan(tree.item, true));
      case 'union': {
        const members = tree.members.map(({ when, tree: member }) =>
          object([property('when', data(when)), optional('then', this.plan(member, isItem))]),
        );
        return object([property('oneOf', array(members))]);
      }
      case 'object': {
        const rest = tree.rest && this.plan(tree.rest);
        // An edge without its node is a hole in the list.
        const fields = tree.fields.map((field) =>
          optional(
            field.key,
            this.#fieldPlan(field, isItem && field.key === 'node') ?? (rest && code`true`),
          ),
        );
        return object([property('fields', object(fields)), optional('rest', rest)]);
      }
      case 'model':
        return this.#modelPlan(tree);
      case 'part': {
        const imported = this.#elsewhere.plan(this.#entry, tree.name, isItem);
        if (imported) return code`() => ${imported}`;
        const plan = (): Code => this.plan(this.#part(tree.name), isItem) ?? code`{ fields: {} }`;
        if (!this.#shared.has(tree.name)) return this.plan(this.#part(tree.name), isItem);
        const name = this.#named(
          camelCase(`${this.#entry.name} ${tree.name} plan`),
          `${isItem} ${tree.name}`,
          (own) => code`const ${own}: ${runtimeType('Plan')} = ${plan()};`,
        );
        return code`() => ${name}`;
      }
    }
  }

  #part(name: string): Tree {
    return this.#parts.get(name) ?? { kind: 'plain', shape: { kind: 'unknown' } };
  }

  #named(wanted: string, key: string, declare: (name: Code) => Code): Code {
    let name = this.#names.get(key);
    if (name === undefined) {
      this.#names.set(key, (name = this.#claim(wanted)));
      this.declarations.push(declare(declared(name)));
    }
    return identifier(name);
  }

  #isIntersection(tree: Tree): boolean {
    if (tree.kind === 'part')
      return !this.#shared.has(tree.name) && this.#isIntersection(this.#part(tree.name));
    return tree.kind === 'model' && (tree.extras.length > 0 || !!(tree.selected ?? tree.typedJson));
  }

  #members(fields: readonly TreeField[]): Code[] {
    return fields.map(({ key, tree, optional: isOptional }) =>
      typeMember(key, union(this.type(tree)), { optional: isOptional }),
    );
  }

  #modelType({ model, selected, extras, typedJson = [] }: ModelTree): Code {
    const whole = modelType(model);
    const some = code`${globalName('Partial')}<${whole}>`;
    const own =
      selected === undefined
        ? whole
        : selected.length === 0
          ? some
          : code`${picked('Pick', model, selected)} & ${some}`;
    const typed = typedJson.map((field) => ({
      ...field,
      optional: selected?.includes(field.key) === false,
    }));
    const keys = union(typed.map(({ key }) => literal(key)));
    const row = typed.length === 0 ? own : code`${globalName('Omit')}<${own}, ${keys}>`;
    const members = [...typed, ...extras];
    return members.length === 0 ? row : code`${row} & ${objectType(this.#members(members))}`;
  }

  #fieldPlan({ tree, optional: isOptional }: TreeField, isItem = false): Code | undefined {
    const plan = this.plan(tree, isItem);
    return isOptional && !isItem && !['nullable', 'custom'].includes(tree.kind)
      ? wrapped('optional', plan)
      : plan;
  }

  #mapper({ model, assignments, checkedAs }: ModelTree): Code {
    if (assignments === undefined && checkedAs === undefined) return mapper(model);
    const own = assignments ?? this.#models.get(model)?.assignments ?? [];
    const source = checkedAs ? union(this.type(checkedAs)) : neededType(own, modelType(model));
    const body = assignments
      ? code`(${mappingCode(assignments, code`dto`)})`
      : call(mapper(model), code`dto`, parentKeys(own).length > 0 ? code`parent` : nothing);
    const result =
      assignments && checkedAs ? code`: ${globalName('Partial')}<${modelType(model)}>` : nothing;
    return code`${mapperParameters(model, own, source)}${result} => ${body}`;
  }

  #modelPlan(tree: ModelTree): Code {
    const { model, selected, parents, extras, nested, source, related = {}, joinRows = [] } = tree;
    const { target } = this.#models.get(model) ?? {};
    const extraPlans = extras.map((field) =>
      property(field.key, this.#fieldPlan(field) ?? code`true`),
    );
    const nestedPlans = nested.flatMap((field) => {
      const plan = this.#fieldPlan(field);
      return plan
        ? [array([literal(field.key), plan, field.as === undefined ? nothing : literal(field.as)])]
        : [];
    });
    return object([
      property('model', literal(model)),
      target && 'table' in target ? property('table', literal(tableName(target.table))) : nothing,
      property('map', this.#mapper(tree)),
      optional('selected', selected && data(selected)),
      Object.keys(parents).length > 0 ? property('parents', data(parents)) : nothing,
      extras.length > 0 ? property('extras', object(extraPlans)) : nothing,
      nestedPlans.length > 0 ? property('nested', array(nestedPlans)) : nothing,
      Object.keys(related).length > 0 ? property('related', data(related)) : nothing,
      joinRows.length > 0 ? property('joinRows', data(joinRows)) : nothing,
      optional('source', source && this.plan(source)),
    ]);
  }
}

/** A property, or nothing when it has no value. */
export function optional(key: string, value: Code | undefined): Code {
  return value === undefined ? nothing : property(key, value);
}

function wrapped(key: string, plan: Code | undefined): Code | undefined {
  return plan && object([property(key, plan)]);
}
