import type { Entry, Model } from '../../ir/app.js';
import { tableName } from '../../ir/database.js';
import type { Assignment } from '../../ir/mapping.js';
import { code, data, nothing, property, type Code } from '../printer/index.js';
import { local } from './local.js';
import { mappingCode, readsSource } from './mapping-code.js';
import { apiType } from './paths.js';

export function given(key: string, value: unknown): Code {
  return value === undefined ? nothing : property(key, data(value));
}

export function argumentsParameter(
  { api, argumentsType }: Entry,
  assignments: readonly Assignment[],
): Code {
  return readsSource(assignments)
    ? code`${local('args')}: ${apiType(api, argumentsType)}`
    : nothing;
}

export function fromArguments(entry: Entry, assignments: readonly Assignment[]): Code {
  return code`(${argumentsParameter(entry, assignments)}) => (${mappingCode(assignments, code`args`)})`;
}

export function rowsOf(model: string, models: ReadonlyMap<string, Model>): Code[] {
  const target = models.get(model)?.target;
  return [
    given('model', model),
    given('table', target && 'table' in target ? tableName(target.table) : undefined),
  ];
}
