import { modelType } from '../../emit/app/paths.js';
import type { ApiIr } from '../../ir/api.js';
import type { Model } from '../../ir/app.js';
import { tableName, type DatabaseIr } from '../../ir/database.js';
import type { Project } from '../api/project.js';
import { apiView } from './api-view.js';
import { statementViews, tableView } from './database-view.js';

/** The IR behind a view. It is asked for lazily, since most plugins look at one part. */
export interface ProjectParts {
  apis(): readonly ApiIr[];
  database(): DatabaseIr | undefined;
  models(): readonly Model[];
}

export function projectView(parts: ProjectParts): Project {
  const made: { -readonly [Key in keyof Project]?: Project[Key] } = {};
  return Object.freeze({
    get apis() {
      return (made.apis ??= frozen(parts.apis().map(apiView)));
    },
    get tables() {
      return (made.tables ??= frozen(parts.database()?.tables.map(tableView) ?? []));
    },
    get statements() {
      return (made.statements ??= frozen(
        parts.database()?.queryFiles.flatMap(statementViews) ?? [],
      ));
    },
    get models() {
      return (made.models ??= frozen(
        parts.models().map(({ name, from, target }) => ({
          name,
          type: modelType(name),
          from,
          table: 'table' in target ? tableName(target.table) : undefined,
        })),
      ));
    },
  });
}

function frozen<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
