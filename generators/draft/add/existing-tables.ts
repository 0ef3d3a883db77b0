import type { ModelOptions } from '../../config/model-config.js';
import { tableName, type DatabaseIr, type Table as DatabaseTable } from '../../ir/database.js';
import { caseless } from '../../ir/names.js';
import type { Table } from '../layer/table.js';
import type { Entity } from '../resources/entities.js';

export interface StoredModel {
  readonly name: string;
  readonly options: ModelOptions;
  readonly table: DatabaseTable;
}

/** The config's model for an entity, if it has one that is stored in a table. */
export function storedModel(
  entity: Entity,
  api: string,
  models: Readonly<Record<string, ModelOptions>>,
  database: DatabaseIr | undefined,
): StoredModel | undefined {
  const references = [...entity.sources.keys()].map((name) => `${api}.${name}`);
  for (const [name, options] of Object.entries(models)) {
    const table = database?.tables.find(
      (own) => caseless(tableName(own)) === caseless(options.table ?? name),
    );
    if (table && !options.type && options.from.some((own) => references.includes(own)))
      return { name, options, table };
  }
  return undefined;
}

/** The key of `fields` that configures a column. */
export function ruleKey({ options }: StoredModel, column: string): string | undefined {
  return Object.keys(options.fields).find((key) => caseless(key) === caseless(column));
}

/** The path of the field that feeds a column, among these fields. Empty for one that none feeds. */
export function sourceOf(model: StoredModel, column: string, fields: readonly string[]): string {
  const { from, parent, local, value, map } =
    model.options.fields[ruleKey(model, column) ?? ''] ?? {};
  if (parent || local || map || value !== undefined) return '';
  return from?.[0] ?? fields.find((key) => caseless(key) === caseless(column)) ?? '';
}

/** The user's table, for entries to be drafted against. */
export function adoptTable(entity: Entity, api: string, model: StoredModel): Table {
  const { name, options, table } = model;
  const fields = entity.shape.fields.map(({ key }) => key);
  const sources = new Map(
    [...entity.sources].filter(([source]) => options.from.includes(`${api}.${source}`)),
  );
  return {
    entity: { ...entity, sources },
    model: name,
    name: tableName(table),
    exists: true,
    columns: table.columns.map((column) => ({
      name: column.name,
      type: column.declaredType,
      nullable: column.nullable,
      from: options.fields[ruleKey(model, column.name) ?? '']?.parent
        ? undefined
        : sourceOf(model, column.name, fields),
    })),
    leftOut: [],
    key: [...(options.key ?? table.primaryKey)],
    addresses: table.uniqueKeys.map((columns) => [...columns]),
    foreignKeys: [],
    indexes: [],
    columnFor: new Map(),
    related: [],
  };
}
