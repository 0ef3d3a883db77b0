import type { AppOptions } from '../../config/app-config.js';
import type { DatabaseIr, JsonType } from '../../ir/database.js';
import { caseless } from '../../ir/names.js';
import type { UserExport } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { LinkType } from './link-type.js';
import { tableName } from '../models/model-target.js';

/** What the user's own TypeScript declares. Each answer is absent when it cannot be known. */
export interface UserTypes {
  /** Whether its module is missing or plainly lacks it, which loading the config reports. */
  isMistyped(own: UserExport): boolean;
  /** A type, in which each model's type is a `model` form. */
  form(type: UserExport): LinkType | undefined;
  /** The same, but spelled out even when it is itself a model's type. */
  ownForm(type: UserExport): LinkType | undefined;
  /** The properties that a function's first parameter requires. */
  reads(map: UserExport): readonly string[] | undefined;
}

const NONE: UserTypes = {
  isMistyped: () => false,
  form: () => undefined,
  ownForm: () => undefined,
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
