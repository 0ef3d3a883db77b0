import type { Shape } from '../../ir/api.js';
import type { AppIr, Entry, Model, Tree } from '../../ir/app.js';
import { camelCase, pascalCase } from '../../ir/names.js';
import {
  code,
  declared,
  importedType,
  importedValue,
  paragraphs,
  runtimeType,
  union,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { groupParts, typeNameOf, type PartGroup } from './part-groups.js';
import { nameClaimer, SHARED_PATH } from './paths.js';
import { groupSelections, type SelectionGroup } from './selection-groups.js';
import { TreePrinter, type SharedNames } from './tree-printer.js';

/** The file with the types and plans that several entries need. It has only those asked for. */
export class SharedParts implements SharedNames {
  readonly #groups: ReadonlyMap<Entry, ReadonlyMap<string, PartGroup>>;
  readonly #selections: ReadonlyMap<Tree | Shape, SelectionGroup>;
  readonly #models: ReadonlyMap<string, Model>;
  readonly #claim = nameClaimer([]);
  readonly #names = new Map<PartGroup | SelectionGroup, Record<string, string>>();
  readonly #printers = new Map<Entry, TreePrinter>();
  /** A selection's plan holds those inside it, so each is printed at once, and comes after them. */
  readonly #printed: Code[] = [];
  /** Printing one may add more. */
  readonly #waiting: (() => Code)[] = [];

  constructor({ repositories }: AppIr, models: ReadonlyMap<string, Model>) {
    const entries = repositories.flatMap((repository) => repository.entries);
    const streams = entries.flatMap((entry) => (entry.kind === 'read' && entry.live?.stream) || []);
    this.#groups = groupParts([...entries, ...streams]);
    this.#selections = groupSelections([...entries, ...streams]);
    this.#models = models;
  }

  typeName(entry: Entry, part: string): string | undefined {
    const group = this.#groups.get(entry)?.get(part);
    if (group === undefined) return undefined;
    const wanted = pascalCase(`${typeNameOf(part)} part`);
    return this.#named(
      group,
      'type',
      wanted,
      (own, trees) => code`export type ${own} = ${union(trees.type(group.tree))};`,
    );
  }

  plan(entry: Entry, part: string, isItem: boolean): Code | undefined {
    const group = this.#groups.get(entry)?.get(part);
    if (group === undefined) return undefined;
    const role = planRole(group.tree, isItem);
    const name = this.#named(
      group,
      role,
      camelCase(`${typeNameOf(part)} ${role}`),
      (own, trees) =>
        code`export const ${own}: ${runtimeType('Plan')} = ${trees.plan(group.tree, isItem) ?? []};`,
    );
    return importedValue({ generated: SHARED_PATH }, name);
  }

  selectionType(selection: Tree | Shape): Code | undefined {
    const group = this.#selections.get(selection);
    if (group === undefined) return undefined;
    const name = this.#named(
      group,
      'type',
      pascalCase(`${group.name} selection`),
      (own, trees) => code`export type ${own} = ${union(trees.spelledType(group.tree))};`,
      'at once',
    );
    return importedType({ generated: SHARED_PATH }, name);
  }

  selectionPlan(selection: Tree, isItem: boolean): Code | undefined {
    const group = this.#selections.get(selection);
    if (group === undefined) return undefined;
    const role = planRole(group.tree, isItem);
    const name = this.#named(
      group,
      role,
      camelCase(`${group.name} selection ${role}`),
      (own, trees) =>
        code`export const ${own}: ${runtimeType('Plan')} = ${trees.spelledPlan(group.tree, isItem) ?? []};`,
      'at once',
    );
    return importedValue({ generated: SHARED_PATH }, name);
  }

  /** Call it once the repositories are printed. */
  files(sources: readonly string[]): CodeFile[] {
    const body: Code[] = [];
    for (const print of this.#waiting) body.push(print());
    const others = [...this.#printers.values()].flatMap(({ declarations }) => declarations);
    const all = [...this.#printed, ...body, ...others];
    return all.length === 0 ? [] : [{ path: SHARED_PATH, sources, body: paragraphs(all) }];
  }

  #named(
    group: PartGroup | SelectionGroup,
    role: string,
    wanted: string,
    declare: (name: Code, trees: TreePrinter) => Code,
    when: 'at once' | 'later' = 'later',
  ): string {
    const names = this.#names.get(group) ?? {};
    this.#names.set(group, names);
    if (names[role] !== undefined) return names[role];
    const name = (names[role] = this.#claim(wanted));
    const { entry } = group;
    const trees =
      this.#printers.get(entry) ?? new TreePrinter(entry, this.#models, this.#claim, this);
    this.#printers.set(entry, trees);
    if (when === 'later') this.#waiting.push(() => declare(declared(name), trees));
    else this.#printed.push(declare(declared(name), trees));
    return name;
  }
}

/** A model is read the same way in a list as outside one. */
function planRole(tree: Tree, isItem: boolean): string {
  return isItem && tree.kind !== 'model' ? 'item plan' : 'plan';
}
