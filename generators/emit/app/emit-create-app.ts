import type { AppIr } from '../../ir/app.js';
import { pascalCase } from '../../ir/names.js';
import {
  array,
  code,
  data,
  declared,
  globalName,
  importedValue,
  nothing,
  object,
  paragraphs,
  parentheses,
  property,
  runtimeValue,
  tallObject,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { appTypes, partsOf } from './app-types.js';
import { isQueued, queuedName } from './emit-repository.js';
import { APP_PATH, DATABASE_PATH, repositoryName, repositoryPath, TABLES_PATH } from './paths.js';

export function emitCreateApp(app: AppIr, sources: readonly string[]): CodeFile {
  const has = partsOf(app);
  const clients = app.apis.map((name) =>
    property(
      name,
      importedValue({ generated: `apis/${name}/index.ts` }, `create${pascalCase(name)}Client`),
    ),
  );
  const fromRepository = (name: string, exported: string): Code =>
    importedValue({ generated: repositoryPath(name) }, exported);
  const classes = app.repositories.map(({ name }) =>
    property(name, fromRepository(name, repositoryName(name))),
  );
  const queued = app.repositories
    .filter(({ entries }) => entries.some(isQueued))
    .map(({ name }) => code`...${fromRepository(name, queuedName(name))}`);
  const features = [
    has.preferences && 'withPreferences',
    has.apis && has.driver && 'withApis',
    queued.length > 0 && 'withOutbox',
    has.repositories && 'withRepositories',
  ].flatMap((name) => (name ? [runtimeValue(name)] : []));
  const definition = tallObject([
    has.database ? importedValue({ generated: DATABASE_PATH }, 'openDatabase') : nothing,
    has.apis ? property('apis', object(clients)) : nothing,
    app.tables.length > 0 ? importedValue({ generated: TABLES_PATH }, 'tables') : nothing,
    has.repositories ? property('repositories', object(classes)) : nothing,
    queued.length > 0 ? property('queued', array(queued)) : nothing,
    queued.length > 0 && app.renames.length > 0 ? property('renames', data(app.renames)) : nothing,
    has.preferences ? property('preferences', data(app.preferences)) : nothing,
    features.length > 0 ? property('features', array(features)) : nothing,
  ]);
  const generic = has.repositories
    ? code`<Given extends Overrides = ${globalName('Record')}<never, never>>`
    : nothing;
  const given = has.repositories ? code`<Given>` : nothing;
  const createApp = code`
    /** Opens the database, if there is one. Clients and repositories are built on first use. */
    export function ${declared('createApp')}${generic}${parentheses([code`options: TenonAppOptions${given}`])}: ${globalName('Promise')}<TenonApp${given}> {
      return ${runtimeValue('startApp')}(options, ${definition});
    }
  `;
  return { path: APP_PATH, sources, body: paragraphs([appTypes(app), createApp]) };
}
