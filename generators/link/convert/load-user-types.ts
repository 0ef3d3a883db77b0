import type { AppOptions } from '../../config/app-config.js';
import { tableName, type DatabaseIr, type JsonType } from '../../ir/database.js';
import { caseless } from '../../ir/names.js';
import type { UserExport } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { UserTypes } from './user-types.js';

const NONE: UserTypes = {
  isMistyped: () => false,
  read: () => undefined,
  readObject: () => undefined,
  reads: () => undefined,
};

/** Starts the TypeScript compiler only when a model needs it. */
export async function loadUserTypes(
  options: AppOptions,
  database: DatabaseIr | undefined,
  context: StageContext,
): Promise<UserTypes> {
  const wanted = Object.entries(options.models).flatMap(([name, model]) => {
    const table = database?.tables.find(
      (candidate) => caseless(tableName(candidate)) === caseless(model.table ?? name),
    );
    const columns = model.type ? [] : (table?.columns ?? []);
    return [
      ...(model.type ? [model.type] : []),
      ...Object.values(model.fields).flatMap(({ map, from }) => (map && !from ? [map] : [])),
      ...columns.flatMap(({ type }) =>
        type.kind === 'json' && type.of ? userTypesIn(type.of) : [],
      ),
    ];
  });
  if (wanted.length === 0) return NONE;
  const { readUserTypes } = await import('./typescript/read-user-types.js');
  return readUserTypes(wanted, options.models, context);
}

function userTypesIn(type: JsonType): UserExport[] {
  if (type.kind === 'user') return [type.type];
  if (type.kind === 'object') return type.fields.flatMap((field) => userTypesIn(field.type));
  if (type.kind === 'union') return type.members.flatMap(userTypesIn);
  return type.kind === 'list' ? userTypesIn(type.item) : [];
}
