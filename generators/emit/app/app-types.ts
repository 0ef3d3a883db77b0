import type { AppIr } from '../../ir/app.js';
import { pascalCase, toIdentifier } from '../../ir/names.js';
import {
  code,
  declared,
  docComment,
  globalName,
  importedType,
  nothing,
  objectType,
  paragraphs,
  runtimeType,
  tallObjectType,
  trusted,
  typeKey,
  union,
  type Code,
} from '../printer/index.js';
import { isQueued } from './emit-repository.js';
import { apiType, DATABASE_PATH, databaseType, repositoryName, repositoryPath } from './paths.js';
import { NULL, type Alternatives } from '../types/shape-type.js';

/** Which of an app's parts exist. */
export interface Parts {
  readonly database: boolean;
  readonly apis: boolean;
  readonly repositories: boolean;
  readonly preferences: boolean;
  /** It keeps something in a database, be it only tokens. */
  readonly driver: boolean;
}

export function partsOf(app: AppIr): Parts {
  const parts = {
    database: app.hasDatabase,
    apis: app.apis.length > 0,
    repositories: app.repositories.length > 0 && app.apis.length > 0,
    preferences: Object.keys(app.preferences).length > 0,
  };
  return { ...parts, driver: parts.database || parts.repositories || parts.preferences };
}

function field(key: string, type: Code, description?: string, isOptional = false): Code {
  return code`${docComment(description)}readonly ${typeKey(key)}${trusted(isOptional ? '?' : '')}: ${type}`;
}

function when(isThere: boolean, part: () => Code): Code {
  return isThere ? part() : nothing;
}

export function appTypes(app: AppIr): Code {
  const has = partsOf(app);
  const client = (api: string, suffix = ''): Code =>
    apiType(api, `${toIdentifier(pascalCase(api))}Client${suffix}`);
  const setups = app.apis.map((name) =>
    field(
      name,
      code`${runtimeType(has.driver ? 'ApiWithTokens' : 'ApiSetup')}<${client(name, 'Options')}, ${client(name)}>`,
    ),
  );
  const repositories = app.repositories.map(({ name }) =>
    field(name, importedType({ generated: repositoryPath(name) }, repositoryName(name))),
  );
  const preferences = Object.entries(app.preferences).map(([name, value]) =>
    field(name, union(widened(value))),
  );
  const generic = when(
    has.repositories,
    () => code`<Given extends Overrides = ${globalName('Record')}<never, never>>`,
  );
  const hasTokens = has.apis && has.driver;
  const storedPreferences = code`${runtimeType('Preferences')}<PreferenceValues>`;
  const options = [
    when(has.driver, () =>
      field('driver', runtimeType('Driver'), 'The app owns it from here on, and closes it.'),
    ),
    when(has.database, () =>
      field(
        'database',
        importedType({ generated: DATABASE_PATH }, 'DatabaseOptions'),
        undefined,
        true,
      ),
    ),
    when(has.apis, () =>
      field('apis', tallObjectType(setups), "For each API, its client's options, or `{ client }`."),
    ),
    when(has.repositories, () =>
      field('repositories', code`Given`, 'Subclasses, or functions that make a repository.', true),
    ),
    when(has.repositories, () => field('outbox', runtimeType('OutboxOptions'), undefined, true)),
    when(has.preferences, () =>
      field('preferences', storedPreferences, 'Stands in for the stored preferences.', true),
    ),
    when(hasTokens, () =>
      field(
        'tokenStorage',
        runtimeType('TokenStorage'),
        'Keeps tokens elsewhere than in the database.',
        true,
      ),
    ),
    field(
      'extensions',
      code`readonly ${runtimeType('Extension')}<TenonApp>[]`,
      'They hear of requests, statements, the cache and the outbox.',
      true,
    ),
  ];
  const members = [
    when(has.database, () => field('db', databaseType())),
    when(has.apis, () => field('apis', code`Apis`)),
    when(has.repositories, () =>
      field('repositories', code`${runtimeType('Overridden')}<Repositories, Given>`),
    ),
    when(has.repositories, () => field('outbox', code`${runtimeType('Outbox')}<QueuedWrites>`)),
    when(has.preferences, () => field('preferences', storedPreferences)),
    when(hasTokens, () =>
      field('tokens', code`{ readonly [Name in keyof Apis]: ${runtimeType('TokenStore')} }`),
    ),
  ];
  const transaction = has.database
    ? importedType({ generated: DATABASE_PATH }, 'Transaction')
    : trusted('unknown');
  const base = hasTokens
    ? code`${runtimeType(has.repositories ? 'CachingApp' : 'SignedInApp')}<${transaction}>`
    : runtimeType('ClosableApp');
  const shared = members.filter((_, index) => [0, 1, 4, 5].includes(index));
  return paragraphs([
    when(
      has.apis,
      () =>
        code`export interface ${declared('Apis')} ${tallObjectType(app.apis.map((name) => field(name, client(name))))}`,
    ),
    when(
      has.preferences,
      () => code`export interface ${declared('PreferenceValues')} ${tallObjectType(preferences)}`,
    ),
    when(
      has.repositories,
      () => code`
      export interface ${declared('Repositories')} ${tallObjectType(repositories)}

      /** The arguments of each write that can be in the outbox. */
      export type ${declared('QueuedWrites')} = ${queuedWrites(app)};

      /** What a repository is made with. */
      export interface ${declared('RepositoryContext')} extends ${runtimeType('EntryRunner')} ${tallObjectType(shared)}

      export type ${declared('Overrides')} = ${runtimeType('RepositoryOverrides')}<RepositoryContext, Repositories>;
    `,
    ),
    code`export interface ${declared('TenonAppOptions')}${generic} ${tallObjectType(options)}`,
    code`export interface ${declared('TenonApp')}${generic} extends ${base} ${tallObjectType(members)}`,
  ]);
}

function queuedWrites({ repositories }: AppIr): Code {
  const fields = repositories.flatMap(({ name, entries }) =>
    entries
      .filter(isQueued)
      .map((entry) => field(`${name}.${entry.name}`, apiType(entry.api, entry.argumentsType))),
  );
  return fields.length === 0 ? code`${globalName('Record')}<never, never>` : tallObjectType(fields);
}

/** A default's type. Null and an empty list say nothing of theirs, and are taken to be of strings. */
function widened(value: unknown): Alternatives {
  if (value === null) return [trusted('string'), NULL];
  if (Array.isArray(value)) {
    const kinds = new Map(
      value.map((item) => [
        item === null ? 'null' : typeof item,
        item === null ? [NULL] : widened(item),
      ]),
    );
    const items = kinds.size === 0 ? [trusted('string')] : [...kinds.values()].flat();
    return [code`${globalName('ReadonlyArray')}<${union(items)}>`];
  }
  if (typeof value !== 'object') return [trusted(typeof value)];
  const members = Object.entries(value).map(([key, item]) => field(key, union(widened(item))));
  return [
    members.length === 0 ? code`${globalName('Record')}<string, string>` : objectType(members),
  ];
}
