import { resolve } from 'node:path';
import type { Schema } from '../../../runtime/database/schema.js';
import type { SqlOptions } from '../../config/sql-config.js';
import type { Options } from '../../config/tenon-config.js';
import { errorAt, isError, type PlacedDiagnostic } from '../../diagnostics/diagnostic.js';
import type { ApiIr, Operation } from '../../ir/api.js';
import type { DatabaseIr } from '../../ir/database.js';
import { Builder } from '../../pipeline/builder.js';
import type { Inputs } from '../../pipeline/files/inputs.js';
import { projectPath } from '../../pipeline/files/paths.js';
import type { Change } from '../../pipeline/output/plan-output.js';
import { placeDiagnostics } from '../../pipeline/place-diagnostics.js';
import type { Project } from '../../pipeline/project.js';
import { loadApi } from '../../pipeline/stages/api-stage.js';
import { projectTraits, type ProjectKind } from '../discover/project-kind.js';
import type { Entity } from '../resources/entities.js';
import type { Skipped } from '../resources/resource.js';
import { loadExisting } from '../scaffold-models.js';
import { AddFailure, type Added, type AddedEntity } from './added.js';
import { filesOf, findDescription, type SourceRequest } from './description.js';
import { draftLayer, type Layer } from './draft-layer.js';
import { storedModel } from './existing-tables.js';
import { readRecord, writeRecord } from './record.js';
import { repositoriesConfig } from './settle.js';
import { namedEntities, surveyApi, type ApiSurvey } from './survey-api.js';
import { usageLines } from './usage.js';
import { Workspace } from './workspace.js';
import { buildWithConfig } from './write-config.js';

export interface AddRequest extends SourceRequest {
  readonly project: Project;
  readonly names: readonly string[];
  readonly isAll: boolean;
  /** For a project that has no SQL yet. */
  readonly dialect: SqlOptions['dialect'] | undefined;
  /** Asked when no entity is named. If it names none either, the plan is empty. */
  readonly choose: (entities: readonly Entity[]) => Promise<readonly string[]>;
  /** The schema of the generated code in this folder, if there is any. */
  readonly readGenerated: (output: string) => Promise<Schema | undefined>;
}

export interface AddPlan {
  readonly added: Added;
  readonly diagnostics: readonly PlacedDiagnostic[];
  /** The project with the draft in it, from which diagnostics quote. */
  readonly inputs: Inputs;
  /** To the user's own files. Empty if there is an error. */
  readonly drafts: readonly Change[];
  readonly generated: readonly Change[];
  readonly notes: readonly string[];
  /** The writes that are not queued, and why. */
  readonly online: readonly Skipped[];
  readonly usage: readonly string[];
  readonly dialect?: SqlOptions['dialect'];
  readonly kind?: ProjectKind;
}

const EMPTY = { drafts: [], generated: [], notes: [], online: [], usage: [], diagnostics: [] };

/** What `tenon add` would write. The plan has been built by the real stages, in memory. */
export async function planAdd(request: AddRequest): Promise<AddPlan> {
  const workspace = new Workspace(request.project.root);
  const { config } = await new Builder(request.project, 'compare').loadConfig();
  try {
    if (config.options === undefined || config.diagnostics.some(isError))
      throw new AddFailure(...config.diagnostics);
    // Without a config, an API in `schema/` has only a default name, which `--as` replaces.
    const path = projectPath(workspace.root, resolve(request.source));
    const isRenamed = ({ options }: Options['apis'][number]): boolean =>
      config.file === undefined &&
      request.as !== undefined &&
      filesOf(options, workspace).join() === path;
    const apis = config.options.apis.filter((api) => !isRenamed(api));
    return await plan(request, { ...config.options, apis }, config.file, workspace);
  } catch (error) {
    if (!(error instanceof AddFailure)) throw error;
    const { inputs } = workspace;
    const diagnostics = await placeDiagnostics(error.diagnostics, config.file, inputs);
    return { ...EMPTY, added: { ok: false, entities: [], skipped: [] }, diagnostics, inputs };
  }
}

async function plan(
  request: AddRequest,
  options: Options,
  file: string | undefined,
  workspace: Workspace,
): Promise<AddPlan> {
  const { app, sql: given } = options;
  if (!app || !given) throw new AddFailure();
  const record = readRecord(workspace);
  const description = await findDescription(request, options, record, workspace);
  const { name } = description;
  const survey = await surveyApi(name, description.options, workspace);
  const names =
    request.isAll || request.names.length > 0
      ? request.names
      : await request.choose(survey.entities);
  const named = namedEntities(names, survey);
  if (named.length === 0 && (!request.isAll || survey.entities.length === 0))
    return {
      ...EMPTY,
      added: { ok: true, entities: [], skipped: survey.skipped },
      inputs: workspace.inputs,
    };

  const database = await workspace.run((context) => loadExisting(given, context));
  const settings = sqlSettings(request, given, database, survey);
  const records = record[name]?.types ?? {};
  // A model that was drafted once and is gone was taken out by the user.
  const isWanted = (entity: Entity): boolean =>
    named.includes(entity) ||
    !records[entity.type] ||
    storedModel(entity, name, app.models, database) !== undefined;
  const otherApis: ApiIr[] = [];
  for (const { name: other, options: api } of options.apis.filter((own) => own.name !== name)) {
    const loaded = api && (await workspace.run((context) => loadApi(other, api, context)));
    if (loaded) otherApis.push(loaded.ir);
  }
  const sql = { ...given, ...settings };
  const site = {
    options: { ...options, app },
    sql,
    database,
    apiOptions: description.options,
    survey,
    otherApis,
    records,
    workspace,
  };
  const layer = await draftLayer(
    request.isAll ? survey.entities.filter(isWanted) : named,
    request.isAll,
    site,
  );
  await layer.schema.migrate(layer.database, await request.readGenerated(options.settings.output));
  writeRecord(workspace, {
    ...record,
    [name]: {
      downloaded: description.downloaded ?? record[name]?.downloaded,
      types: layer.records,
    },
  });

  const { files } = layer.schema.sql;
  const api = {
    ...description.config,
    ...(layer.documents && {
      documents: layer.documents.length === 1 ? layer.documents[0] : layer.documents,
    }),
  };
  const parts = {
    sql: { ...settings, ...(files !== sql.files && { files }) },
    apis: Object.keys(api).length > 0 ? { [name]: api } : {},
    models: layer.models,
    repositories: repositoriesConfig(layer.repositories),
  };
  const merged = Object.fromEntries(
    Object.entries(parts).filter(([, part]) => Object.keys(part).length > 0),
  );
  const build = await buildWithConfig(
    { merged, removed: layer.removed },
    file,
    options,
    request.project,
    workspace,
  );
  const { diagnostics, inputs } = build;
  const after = build.config.options;
  if (after === undefined || diagnostics.some(isError))
    return {
      ...EMPTY,
      added: { ok: false, entities: [], skipped: [] },
      notes: layer.notes,
      diagnostics: diagnostics.filter(isError),
      inputs,
    };

  const operationOf = (repository: string, entry: string): Operation | undefined => {
    const remote = after.app?.repositories[repository]?.[entry]?.remote;
    return layer.api.operations.find((own) =>
      [own.name, own.method].some((one) => remote === `${name}.${one}`),
    );
  };
  const entities = layer.tables.map(({ entity: { type }, model, name: table }): AddedEntity => {
    const repository = layer.records[type]?.repository ?? '';
    const entries = Object.entries(after.app?.repositories[repository] ?? {}).flatMap(
      ([entry, { offline = false, paging }]) => {
        const route = operationOf(repository, entry)?.endpoint;
        return route === undefined
          ? []
          : { name: entry, route, offline, paged: paging !== undefined };
      },
    );
    return { type, model, table, repository, entries };
  });
  const shown =
    entities.find(({ entries }) => entries.some((own) => own.name === 'create')) ?? entities[0];
  const { kind } = await workspace.run(projectTraits);
  const usage =
    shown &&
    usageLines(shown, {
      api: layer.api,
      output: after.settings.output,
      importExtension: after.settings.importExtension,
      kind,
      dialect: sql.dialect,
      apis: after.apis.map((own) => own.name),
      argumentsOf: (...own) => operationOf(...own)?.arguments,
    });
  return {
    added: { ok: true, entities, skipped: skippedRoutes(entities, layer, survey, request.isAll) },
    diagnostics,
    inputs,
    drafts: workspace.changes,
    generated: build.changes,
    notes: [...description.notes, ...layer.notes],
    online: layer.online,
    usage: usage ?? [],
    kind,
    dialect: sql.dialect,
  };
}

/** What a project without SQL gets. Camel case keeps a row's keys the same as the API's fields. */
function sqlSettings(
  { dialect }: AddRequest,
  sql: SqlOptions,
  database: DatabaseIr | undefined,
  { entities }: ApiSurvey,
): Partial<SqlOptions> {
  const isOther = dialect !== undefined && dialect !== sql.dialect;
  if (database && isOther) {
    const message = `This project's SQL is for ${sql.dialect}.`;
    throw new AddFailure(
      errorAt(
        'add/other-dialect',
        message,
        { config: ['sql', 'dialect'] },
        'Leave out `--dialect`.',
      ),
    );
  }
  const keys = entities.flatMap(({ shape }) => shape.fields.map(({ key }) => key));
  const count = (pattern: RegExp): number => keys.filter((key) => pattern.test(key)).length;
  const isCamel = !database && !sql.camelCase && count(/^[a-z]+[A-Z]/) > count(/^[a-z]+_/);
  return { ...(isOther && { dialect }), ...(isCamel && { camelCase: true }) };
}

/** The routes with no entry: the chosen entities', or with `isAll` every one. */
function skippedRoutes(
  entities: readonly AddedEntity[],
  layer: Layer,
  survey: ApiSurvey,
  isAll: boolean,
): Skipped[] {
  const used = new Set(entities.flatMap(({ entries }) => entries.map(({ route }) => route)));
  const own = layer.tables.flatMap(({ entity }) =>
    entity.resources
      .flatMap(({ routes }) => routes)
      .map(({ endpoint: { route } }) => ({
        route,
        reason: layer.records[entity.type]?.routes.includes(route)
          ? 'Its entry was taken out of the config.'
          : 'It searches or links rows that live elsewhere, or is deprecated. `--all` adds it.',
      })),
  );
  const rest = survey.api.endpoints.map(({ route, kind }) => ({
    route,
    reason: kind === 'stream' ? 'It is a stream.' : 'It neither lists, opens nor writes an entity.',
  }));
  return [...layer.skipped, ...own, ...(isAll ? [...survey.skipped, ...rest] : [])].filter(
    ({ route }) => used.size < used.add(route).size,
  );
}
