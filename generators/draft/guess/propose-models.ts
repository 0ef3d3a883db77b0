import type { AppConfig } from '../../config/app-config.js';
import type { ModelConfig } from '../../config/model-config.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import type { ApiIr, NamedShape } from '../../ir/api.js';
import type { AppIr } from '../../ir/app.js';
import { tableName, type DatabaseIr, type Table } from '../../ir/database.js';
import { caseless, pascalCase, toIdentifier, words } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { dotted, findPath } from '../../link/convert/find-path.js';
import { Mismatch } from '../../link/convert/mismatch.js';
import { singular } from './nouns.js';
import type { Trial, Trials } from '../trials.js';

/** Prefixes and suffixes, such as `Dto`, that are ignored when names are compared. */
const AFFIXES =
  /^(Tbl|Db|Cached|Local)(?=\p{Lu})|(?<=.)(Entity|Table|Record|Row|Cache|Dto|DTO|Model|Response|Type)$/gu;

export type TryLink = (config: AppConfig) => Promise<Trial<AppIr>>;
export type Models = Record<string, ModelConfig>;

/** Proposes a model for each table that can be filled from an API type of the same name. */
export async function proposeModels(
  database: DatabaseIr,
  apis: readonly ApiIr[],
  tryLink: TryLink,
  trials: Trials,
): Promise<Models> {
  const models: Models = {};
  for (const table of database.tables.filter(({ kind }) => kind === 'table')) {
    let firstFailure;
    for (const { api, type } of namesakes(table, apis)) {
      const from = `${api.name}.${type.name}`;
      const name = toIdentifier(
        isNamesake(type.name, table.name) ? pascalCase(type.name) : bare(type.name),
      );
      if (Object.hasOwn(models, name) || Object.values(models).some((model) => model.from === from))
        continue;
      const fields = nestedFields(table, type, api);
      const model = {
        from,
        ...(caseless(tableName(table)) !== caseless(name) && { table: tableName(table) }),
        ...(Object.keys(fields).length > 0 && { fields }),
      };
      const { value, errors } = await tryLink({ models: { ...models, [name]: model } });
      const hasKey = value?.models.some((linked) => linked.name === name && linked.key.length > 0);
      if (hasKey) {
        [models[name], firstFailure] = [model, undefined];
        break;
      }
      const noKey = errorAt(
        'init/left-out',
        `No field of \`${from}\` feeds a key of the table.`,
        table.at,
      );
      firstFailure ??= { name, cause: errors[0] ?? noKey };
    }
    if (firstFailure)
      trials.leaveOut(`the model \`${firstFailure.name}\``, firstFailure.cause, table.at);
  }
  return models;
}

function bare(name: string): string {
  return pascalCase(name).replace(AFFIXES, '');
}

function isNamesake(type: string, table: string): boolean {
  return singular(caseless(type)) === singular(caseless(table));
}

/** The object types whose names match the table's, the closest match first. */
function namesakes(table: Table, apis: readonly ApiIr[]): { api: ApiIr; type: NamedShape }[] {
  const objects = apis.flatMap((api) =>
    api.types
      .filter(({ shape }) => coreOf(shape, api).type.kind === 'object')
      .map((type) => ({ api, type })),
  );
  const spellings = [
    caseless,
    (name: string) => singular(caseless(name)),
    (name: string) => singular(caseless(bare(singular(name)))),
  ];
  const matches = spellings.flatMap((spell) =>
    objects.filter(({ type }) => spell(type.name) === spell(table.name)),
  );
  return [...new Set(matches)];
}

/** Maps columns that match no field to nested fields, such as `author_id` to `author.id`. */
function nestedFields(table: Table, { shape }: NamedShape, api: ApiIr): Record<string, string> {
  const entries = table.columns.flatMap(({ name, key, generated }) => {
    if (generated || !(findPath(shape, name, api) instanceof Mismatch)) return [];
    const parts = words(name);
    const paths = parts
      .slice(1)
      .map((_, cut) => `${parts.slice(0, cut + 1).join('_')}.${parts.slice(cut + 1).join('_')}`);
    const [found] = paths
      .map((path) => findPath(shape, path, api))
      .flatMap((one) => (one instanceof Mismatch ? [] : one));
    return found ? [[key, dotted(found.steps)] as const] : [];
  });
  return Object.fromEntries(entries);
}
