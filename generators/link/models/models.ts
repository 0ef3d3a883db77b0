import type { ModelOptions } from '../../config/model-config.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ApiIr, NamedShape } from '../../ir/api.js';
import type { Table } from '../../ir/database.js';
import type { Assignment } from '../../ir/mapping.js';
import type { ConfigPlace } from '../../ir/source.js';
import { type Core } from '../../ir/shapes.js';
import { assign, type Rule } from '../convert/assign.js';
import type { ConversionScope } from '../convert/convert.js';
import type { Targets } from './field-rules.js';
import { dotted } from '../convert/find-path.js';
import { describe, listed, type LinkType } from '../convert/link-type.js';
import type { Linker } from '../linker.js';
import { Mismatch } from '../convert/mismatch.js';

/** A model while it is being linked. */
export interface LinkedModel {
  readonly name: string;
  readonly options: ModelOptions;
  readonly sources: readonly [ModelSource, ...ModelSource[]];
  readonly table?: Table;
  readonly targets: Targets;
  /** One for each column or property that gets a value from the API. */
  readonly rules: readonly Rule[];
  /** The keys of the columns that nothing feeds. */
  readonly local: readonly string[];
  /** The names of the columns that identify a row. */
  readonly key: readonly string[];
  readonly at: ConfigPlace;
  /** Filled in once every model is known; absent for one that has an error. */
  assignments?: readonly Assignment[];
  /** For each `parent` target's key, the model and its property. */
  readonly parents: Map<string, readonly [model: string, key: string]>;
}

export interface ModelSource {
  readonly api: ApiIr;
  readonly type: NamedShape;
}

/** All the models, so that linking one of them or an entry can look up the others. */
export class Models {
  readonly all = new Map<string, LinkedModel>();
  readonly #configured: readonly string[];
  readonly #linker: Linker;
  readonly #checking = new Set<LinkType>();

  constructor(configured: readonly string[], linker: Linker) {
    this.#configured = configured;
    this.#linker = linker;
  }

  /** The model that the config names at `at`, or `undefined` if it is unknown or has an error. */
  named(name: string, at: ConfigPlace): LinkedModel | undefined {
    if (this.#configured.includes(name)) return this.all.get(name) ?? this.#linker.skip();
    const hint = didYouMean(name, this.#configured);
    return this.#linker.error('link/unknown-model', `There is no model \`${name}\`.`, at, hint);
  }

  /** Like `named`, but the model must also be stored in a table. */
  stored(name: string, at: ConfigPlace): LinkedModel | undefined {
    const model = this.named(name, at);
    if (model === undefined) return undefined;
    if (model.assignments === undefined) return this.#linker.skip();
    if (model.table !== undefined) return this.checkKey(model) ? model : undefined;
    const message = `The model \`${name}\` is not stored in a table, so it has no rows to change.`;
    return this.#linker.error('link/invalid-option', message, at);
  }

  /** Reports a model whose rows cannot be stored for lack of a key. A mapper alone needs none. */
  checkKey({ name, table, key, at }: LinkedModel): boolean {
    if (table === undefined || key.length > 0) return true;
    this.#linker.error(
      'link/no-key',
      `\`${name}\` cannot be stored: the API feeds no primary or unique key of \`${table.name}\`.`,
      table.at,
      'Add a PRIMARY KEY, or give its columns a source in `fields`.',
      [{ message: 'The model.', at: { ...at, onKey: true } }],
    );
    return false;
  }

  /** The models that are made from a value with these schema names. */
  madeFrom(api: ApiIr, names: readonly string[]): LinkedModel[] {
    return [...this.all.values()].filter(({ sources }) =>
      sources.some((source) => source.api === api && names.includes(source.type.name)),
    );
  }

  scope(api: ApiIr): ConversionScope {
    return {
      api,
      checkModel: (name, source) => this.#checkNested(name, source, api),
      modelType: (name) => ({ kind: 'object', fields: this.all.get(name)?.targets.fields ?? [] }),
    };
  }

  #checkNested(name: string, source: Core<LinkType>, api: ApiIr): Mismatch | undefined {
    const model = this.all.get(name);
    if (model === undefined || this.#checking.has(source.type)) return undefined;
    if (!this.madeFrom(api, source.names).includes(model)) {
      const found =
        source.names[0] === undefined ? describe(source.type) : `a \`${source.names[0]}\``;
      return new Mismatch('link/type-mismatch', `\`${name}\` is not made from ${found}`);
    }
    const parentKeys = model.rules
      .filter(({ options }) => options.parent)
      .map(({ target }) => target.key);
    const lacking = [...model.local, ...parentKeys];
    if (lacking.length > 0) {
      const reason = `a mapper cannot make a whole \`${name}\`, since no field feeds ${listed(lacking)}`;
      return new Mismatch(
        'link/type-mismatch',
        reason,
        'Leave the property out: results hold it anyway when it is selected.',
      );
    }
    this.#checking.add(source.type);
    const results = model.rules.map((rule) => assign(rule, source.type, this.scope(api)));
    this.#checking.delete(source.type);
    // Its other errors are reported with the model itself.
    if (model.assignments === undefined) return undefined;
    const mismatch = results.find((result) => result instanceof Mismatch);
    if (mismatch !== undefined) return mismatch;
    const pathOf = (result: Assignment | Mismatch | undefined): string =>
      result && 'value' in result && result.value.kind === 'field' ? dotted(result.value.path) : '';
    const own = model.assignments
      .map(pathOf)
      .find((path, index) => path !== pathOf(results[index]));
    return own === undefined
      ? undefined
      : new Mismatch('link/unknown-field', `there is no field \`${own}\` without an alias`);
  }
}
