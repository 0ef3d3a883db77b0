import type { Options } from '../../config/tenon-config.js';
import { errorAt, isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ApiIr } from '../../ir/api.js';
import type { StageRunner, DiskViews } from './stage-runner.js';
import type { GeneratedFile, Stage, StageResult } from './stage.js';
import { apiStage } from './api-stage.js';
import { appStage } from './app-stage.js';
import { databaseStage } from './database-stage.js';
import { indexStage } from './index-stage.js';
import { pluginsOf, pluginStages, withoutClashes } from './plugin-stages.js';
import { userExportsStage } from './user-exports-stage.js';

export interface StagesOutcome {
  readonly files: readonly GeneratedFile[];
  readonly diagnostics: readonly Diagnostic[];
  /** No stage had anything to generate from. */
  readonly isEmpty: boolean;
}

/** Runs every stage whose inputs are available, so that one run reports all errors. */
export async function runStages(
  options: Options,
  runner: Pick<StageRunner, 'run'>,
  views: DiskViews,
): Promise<StagesOutcome> {
  const { settings, sql, app } = options;
  const results: StageResult<unknown>[] = [];
  async function run<Value>(stage: Stage<Value>): Promise<StageResult<Value>> {
    const result = await runner.run(stage, views);
    results.push(result);
    return result;
  }

  await run(userExportsStage(options));
  const database = sql && (await run(databaseStage(sql, settings)));
  const isLinked = [app?.models, app?.repositories, pluginsOf(options)].some(
    (part) => Object.keys(part ?? {}).length > 0,
  );
  const byName = new Map<string, StageResult<ApiIr>>();
  for (const { name, options: api } of options.apis) {
    if (api !== undefined) byName.set(name, await run(apiStage(name, api, settings, isLinked)));
  }
  const apis = [...byName.values()];

  // Linking to a part that failed to load would only report its names as unknown.
  const isWhole =
    database !== undefined &&
    apis.length === options.apis.length &&
    [database, ...apis].every(isUsable);
  const linked = isWhole && app ? await run(appStage(app, settings, database, apis)) : undefined;
  const exported = results.flatMap(({ exports }) => exports);
  if (exported.length > 0) await run(indexStage(exported, settings));

  // A plugin is promised a whole and valid project.
  if (linked && !results.some(({ diagnostics }) => diagnostics.some(isError))) {
    for (const stage of pluginStages(options, { apis: byName, database, app: linked })) {
      const result = await runner.run(stage, views);
      const earlier = results.flatMap(({ files }) => files);
      const { files, diagnostics } = withoutClashes(stage, result.files, earlier);
      results.push({ ...result, files, diagnostics: [...result.diagnostics, ...diagnostics] });
    }
  }

  return {
    files: results.flatMap(({ files }) => files),
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
    isEmpty: exported.length === 0,
  };
}

function isUsable({ valueDigest, diagnostics }: StageResult<unknown>): boolean {
  return valueDigest !== undefined || !diagnostics.some(isError);
}

export function nothingToGenerate(): Diagnostic {
  return errorAt(
    'config/nothing-to-generate',
    'There is nothing to generate: this project has no API and no SQL.',
    { config: [] },
    'Put a schema in `schema/` or tables in `sql/`, or name your files in `codegen.ts`.',
  );
}
