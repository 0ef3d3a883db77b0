import type { AppOptions } from '../../config/app-config.js';
import type { ApiIr } from '../../ir/api.js';
import type { DatabaseIr } from '../../ir/database.js';
import { camelCase, caseless, pascalCase, toIdentifier } from '../../ir/names.js';
import { plural } from '../guess/nouns.js';
import type { Table } from '../layer/table.js';
/** Names that the generated code takes for types of its own. */
const RESERVED =
  /^(app|apis|database|tables?|schema|repositories|preferences|transaction|migration|tenon.*|.+repository)$/;

/** Chooses names that the project does not use yet. */
export class Names {
  readonly #app: AppOptions;
  readonly #api: string;
  readonly #models: Set<string>;
  readonly #repositories: Set<string>;

  constructor(app: AppOptions, database: DatabaseIr | undefined, api: string) {
    [this.#app, this.#api] = [app, api];
    this.#models = new Set(
      [...Object.keys(app.models), ...(database?.tables.map(({ name }) => name) ?? [])].map(
        caseless,
      ),
    );
    this.#repositories = new Set(Object.keys(app.repositories).map(caseless));
  }

  /** A name for both the model and its table. */
  model(wanted: string): string {
    const prefixed = pascalCase(this.#api) + wanted;
    return claim([...(RESERVED.test(caseless(wanted)) ? [] : [wanted]), prefixed], this.#models);
  }

  /** The repository that already serves the model, or else a new one. */
  repository({ model, exists }: Table, api: ApiIr): string {
    const usual = toIdentifier(plural(camelCase(model)));
    const isOwn = exists && Object.hasOwn(this.#app.repositories, usual);
    return isOwn ? usual : claim([usual, camelCase(`${api.name} ${usual}`)], this.#repositories);
  }
}

function claim(wanted: readonly string[], taken: Set<string>): string {
  const name = wanted.find((own) => !taken.has(caseless(own))) ?? `${wanted.at(-1)}${taken.size}`;
  taken.add(caseless(name));
  return name;
}
