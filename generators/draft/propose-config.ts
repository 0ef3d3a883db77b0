import type { TenonConfig } from '../config/tenon-config.js';
import { link } from '../link/index.js';
import { proposeApis } from './discover/propose-apis.js';
import { proposeModels, type TryLink } from './guess/propose-models.js';
import { proposeRepositories } from './guess/propose-repositories.js';
import { proposeSql } from './discover/propose-sql.js';
import type { Survey } from './discover/survey.js';
import type { Trials } from './trials.js';

/** The config for what was found; nothing when none of it can be used. */
export async function proposeConfig(
  found: Survey,
  trials: Trials,
): Promise<TenonConfig | undefined> {
  const sql = await proposeSql(found.sql, trials);
  const proposed = await proposeApis(found, trials);
  if (sql === undefined && proposed.length === 0) return undefined;

  const [database, apis] = [sql?.ir, proposed.map(({ ir }) => ir)];
  const tryLink: TryLink = (config) =>
    trials.run(config, async ({ app }, context) => app && link(app, { database, apis }, context));
  const models = database ? await proposeModels(database, apis, tryLink, trials) : {};
  const repositories = await proposeRepositories(models, apis, tryLink, trials);

  return {
    ...(sql && { sql: sql.config }),
    ...unlessEmpty('apis', Object.fromEntries(proposed.map(({ name, config }) => [name, config]))),
    ...unlessEmpty('models', models),
    ...unlessEmpty('repositories', repositories),
  };
}

function unlessEmpty<Key extends keyof TenonConfig>(
  key: Key,
  value: TenonConfig[Key] & object,
): TenonConfig {
  return Object.keys(value).length > 0 ? { [key]: value } : {};
}
