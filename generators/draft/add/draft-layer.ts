import type { ApiOptions } from '../../config/api-config.js';
import type { AppOptions } from '../../config/app-config.js';
import type { ModelConfig } from '../../config/model-config.js';
import type { SqlOptions } from '../../config/sql-config.js';
import type { Options } from '../../config/tenon-config.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ApiIr } from '../../ir/api.js';
import type { DatabaseIr } from '../../ir/database.js';
import { loadApi } from '../../pipeline/stages/api-stage.js';
import { snakeCase } from '../guess/sql-name.js';
import { namedRoutes, type DraftEntry } from '../layer/draft-entries.js';
import { newTable, relateTables } from '../layer/draft-tables.js';
import { selectionOf } from '../layer/graphql-documents.js';
import { modelConfig } from '../layer/print-table.js';
import type { Table, Target } from '../layer/table.js';
import type { Entity } from '../resources/entities.js';
import { argumentsOf } from '../resources/graphql-resources.js';
import type { Route, Skipped } from '../resources/resource.js';
import { AddFailure } from './added.js';
import { adoptTable, storedModel } from './existing-tables.js';
import { fieldNames, followChanges } from './follow-changes.js';
import { OperationFiles } from './operation-files.js';
import type { EntityRecord } from './record.js';
import { SchemaFiles } from './schema-files.js';
import { settle, type DraftRepositories, type Settled } from './settle.js';
import type { ApiSurvey } from './survey-api.js';
import type { Workspace } from './workspace.js';
import { Names } from './names.js';
import { draftRepository } from './draft-repository.js';

/** The project that a layer is drafted into. */
export interface Site {
  readonly options: Options & { readonly app: AppOptions };
  readonly sql: SqlOptions;
  readonly database: DatabaseIr | undefined;
  readonly apiOptions: ApiOptions;
  readonly survey: ApiSurvey;
  readonly otherApis: readonly ApiIr[];
  readonly records: Readonly<Record<string, EntityRecord>>;
  readonly workspace: Workspace;
}

export interface Layer extends Pick<Settled, 'skipped' | 'online'> {
  /** The API, with any drafted operations. */
  readonly api: ApiIr;
  readonly tables: readonly Table[];
  readonly models: Readonly<Record<string, ModelConfig>>;
  readonly repositories: DraftRepositories;
  readonly removed: readonly (readonly string[])[];
  readonly records: Record<string, EntityRecord>;
  readonly documents: readonly string[] | undefined;
  readonly schema: SchemaFiles;
  readonly database: DatabaseIr | undefined;
  readonly notes: readonly string[];
}

/** Drafts the entities into the workspace. With `isAll`, one whose model does not link is left out. */
export async function draftLayer(
  chosen: readonly Entity[],
  isAll: boolean,
  site: Site,
): Promise<Layer> {
  const start = site.workspace.overlay;
  const skipped: Skipped[] = [];
  for (let entities = chosen; ; site.workspace.restore(start)) {
    const [layer, errors] = await attemptLayer(entities, isAll, site);
    if (errors.length === 0) return { ...layer, skipped: [...layer.skipped, ...skipped] };
    const failed = layer.tables.flatMap(({ entity, model, name, exists }) => {
      const cause = errors.find(({ at, message }) =>
        'config' in at
          ? at.config[1] === model
          : message.includes(`\`${name}.`) || message.includes(`\`${model}\``),
      );
      return cause && !exists ? [{ entity, reason: cause.message }] : [];
    });
    if (failed.length === 0 || !isAll) throw new AddFailure(...errors);
    for (const { entity, reason } of failed)
      skipped.push(
        ...namedRoutes(entity, isAll).map(({ route }) => ({ route: route.endpoint.route, reason })),
      );
    entities = entities.filter((entity) => failed.every((own) => own.entity !== entity));
  }
}

async function attemptLayer(
  chosen: readonly Entity[],
  isAll: boolean,
  site: Site,
): Promise<[Layer, readonly Diagnostic[]]> {
  const { options, survey, workspace, apiOptions } = site;
  const { graphql } = survey;
  const target: Target = {
    api: survey.api,
    sql: site.sql,
    isSelected: ({ type }, { key }) =>
      !graphql || selectionOf(graphql.schema, type, key) !== undefined,
  };
  const stored = new Map(
    survey.entities.map((entity) => [
      entity,
      storedModel(entity, survey.api.name, options.app.models, site.database),
    ]),
  );
  const records = structuredClone(site.records) as Record<string, EntityRecord>;
  const changes = [...stored].flatMap(([entity, model]) => {
    const record = records[entity.type];
    if (!model || !record) return [];
    const followed = followChanges(entity, model, record, target, graphql, workspace);
    record.fields = fieldNames(entity, target);
    return followed;
  });

  const names = new Names(options.app, site.database, survey.api.name);
  const all = [...stored].flatMap(([entity, model]) => {
    if (model) return adoptTable(entity, survey.api.name, model);
    const name = chosen.includes(entity) && names.model(entity.name);
    return name ? newTable(entity, name, snakeCase(name), target) : [];
  });
  relateTables(all, survey.entities, target);
  const tables = chosen.flatMap(({ type }) => all.filter(({ entity }) => entity.type === type));
  const drafted = tables.filter(({ exists }) => !exists);
  const models = Object.fromEntries(
    drafted.map((table) => [table.model, modelConfig(table, survey.api)]),
  );

  const prefix = `${survey.api.name}.`;
  const modelOf = new Map(
    Object.entries({ ...options.app.models, ...models }).flatMap(([name, { from }]) =>
      [from]
        .flat()
        .filter((own) => own.startsWith(prefix))
        .map((own) => [own.slice(prefix.length), name] as const),
    ),
  );
  const entryTarget = {
    ...target,
    modelOf,
    argumentsOf: (route: Route) =>
      graphql ? argumentsOf(route, graphql) : route.endpoint.arguments,
  };
  const files =
    graphql && 'graphql' in apiOptions
      ? new OperationFiles(graphql, apiOptions, options, workspace)
      : undefined;
  const repositories = new Map<string, DraftEntry[]>();
  for (const table of tables) {
    const { entity, model, exists } = table;
    const record = (exists && records[entity.type]) || {
      model,
      repository: names.repository(table, survey.api),
      fields: fieldNames(entity, target),
      routes: [],
    };
    records[entity.type] = record;
    const entries = draftRepository(table, record, isAll, files, entryTarget, options.app);
    repositories.set(record.repository, [
      ...(repositories.get(record.repository) ?? []),
      ...entries,
    ]);
  }

  const schema = new SchemaFiles(site.database, site.sql, options, workspace);
  const database = await schema.draft(
    drafted,
    changes.flatMap((own) => own.schema),
  );
  const documents = files?.documents;
  const reloaded =
    files &&
    (await workspace.run((context) =>
      loadApi(survey.api.name, { ...apiOptions, ...(documents && { documents }) }, context),
    ));
  const api = reloaded?.ir ?? survey.api;
  const removed = changes.flatMap((own) => own.removed);
  const app = structuredClone(options.app);
  for (const [, model = '', , key = ''] of removed)
    Reflect.deleteProperty(app.models[model]?.fields ?? {}, key);
  const { errors, ...settled } = await settle(
    app,
    models,
    repositories,
    { database, apis: [api, ...site.otherApis] },
    workspace,
  );
  const notes = changes.flatMap((own) => own.notes);
  return [
    {
      ...settled,
      api,
      tables,
      models,
      repositories,
      removed,
      records,
      documents,
      schema,
      database,
      notes,
    },
    errors,
  ];
}
