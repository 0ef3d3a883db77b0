import type { AppOptions } from '../config/app-config.js';
import type { ApiIr } from '../ir/api.js';
import type { AppIr } from '../ir/app.js';
import type { DatabaseIr } from '../ir/database.js';
import type { StageContext } from '../ir/stage-context.js';

export async function link(
  options: AppOptions,
  { database, apis }: { database: DatabaseIr | undefined; apis: readonly ApiIr[] },
  context: StageContext,
): Promise<AppIr | undefined> {
  void [options, context];
  if (database === undefined && apis.length === 0) return undefined;
  return { apis: apis.map((api) => api.name), hasDatabase: database !== undefined };
}
