import type { AppOptions } from '../config/app-config.js';
import type { AppIr } from '../ir/app.js';
import type { StageContext } from '../ir/stage-context.js';
import { loadUserTypes } from './convert/load-user-types.js';
import { unindexedForeignKeys } from './models/check-indexes.js';
import { linkModels } from './models/index.js';
import { checkNames, linkRepositories } from './entries/repositories.js';
import { withInlineTypes } from './models/inline-types.js';
import { renamesOf } from './models/renames.js';
import { linkTables } from './models/tables.js';
import { Linker, type LinkInputs } from './linker.js';

/** Joins the APIs to the database. Returns `undefined` after an error, or if there is no app. */
export async function link(
  options: AppOptions,
  inputs: LinkInputs,
  context: StageContext,
): Promise<AppIr | undefined> {
  const { database } = inputs;
  const apis = inputs.apis.map((api) => withInlineTypes(api, options.models));
  const linker = new Linker(
    { database, apis },
    await loadUserTypes(options, database, context),
    context,
  );
  const { models, ir } = linkModels(options.models, linker);
  checkNames([...models.all.keys()], { config: ['models'] }, linker, () => true);
  const repositories = linkRepositories(options.repositories, models, linker);
  const tables = database && repositories.length > 0 ? linkTables(database, models, linker) : [];
  const { preferences } = options;
  const isEmpty =
    database === undefined && apis.length === 0 && Object.keys(preferences).length === 0;
  if (linker.failed || isEmpty) return undefined;
  for (const warning of unindexedForeignKeys(tables)) context.report(warning);
  return {
    apis: apis.map(({ name }) => name),
    hasDatabase: database !== undefined,
    models: ir,
    tables,
    renames: database ? renamesOf(database, tables) : [],
    repositories,
    preferences,
  };
}
