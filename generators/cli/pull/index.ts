import { isDynamicPattern } from 'tinyglobby';
import type { ApiOptions } from '../../config/api-config.js';
import type { PullOptions } from '../../config/pull-source.js';
import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ConfigPlace } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import { projectPath } from '../../pipeline/files/paths.js';
import { InputFile } from '../../pipeline/files/input-file.js';
import { writeOutput } from '../../pipeline/output/write-output.js';
import { EXIT_USAGE, shownPath } from '../terminal.js';
import { withProject } from '../with-project.js';
import { Endpoint, PullFailure } from './endpoint.js';
import { PULLED_MARK, pullDatabase } from './pull-database.js';

export interface PullFlags {
  readonly config?: string | undefined;
  /** APIs' names, `sql` or a database's URL; by default, all that have `pull`. */
  readonly apis?: readonly string[] | undefined;
}

export async function runPull({ config, apis: words = [] }: PullFlags): Promise<void> {
  await withProject(config, async ({ options, context }) => {
    const names = options.apis.map(({ name }) => name);
    // No API's name has a colon, a slash or a dot.
    const url = words.find((word) => /[:/.]/.test(word));
    const isSql = (word: string): boolean => word === 'sql' && !names.includes(word);
    const wanted = words.filter((word) => !isSql(word) && !/[:/.]/.test(word));
    const { sql } = options;
    const pullsSql = words.length > 0 ? wanted.length < words.length : sql?.pull !== undefined;
    const unknown = wanted.find((name) => !names.includes(name));
    if (unknown !== undefined) {
      console.error(`There is no API \`${unknown}\`. ${didYouMean(unknown, names) ?? ''}`.trim());
      process.exitCode = EXIT_USAGE;
      return;
    }
    const chosen = options.apis.filter((api) =>
      words.length > 0 ? wanted.includes(api.name) : api.options?.pull,
    );
    const hint = "Add its endpoint, as in `pull: 'https://example.com/graphql'`.";
    if (sql && pullsSql) await pullSql(url ?? sql.pull, sql, context);
    else if (chosen.length === 0) {
      const message = 'No API says where its schema comes from.';
      context.report(errorAt('pull/no-endpoint', message, { config: ['apis'], onKey: true }, hint));
    }
    for (const { name, options: api } of chosen) {
      if (api?.pull) {
        await pullApi(name, api, api.pull, context);
      } else {
        const message = `The API \`${name}\` does not say where its schema comes from.`;
        context.report(
          errorAt('pull/no-endpoint', message, { config: ['apis', name], onKey: true }, hint),
        );
      }
    }
  });
}

function pullApi(
  name: string,
  api: ApiOptions,
  source: PullOptions,
  context: StageContext,
): Promise<void> {
  return save(name, { config: ['apis', name], onKey: true }, context, async () => {
    const path = 'openapi' in api ? api.openapi : soleFile('graphql', api.graphql, context);
    const download =
      'openapi' in api
        ? (await import('./download-openapi.js')).downloadOpenapi
        : (await import('./download-graphql.js')).downloadGraphql;
    return [path, await download(new Endpoint(source, process.env), path)];
  });
}

function pullSql(url: string | undefined, sql: SqlOptions, context: StageContext): Promise<void> {
  return save('sql', { config: ['sql'], onKey: true }, context, async () => {
    if (url === undefined) {
      const hint = "Give a URL to the command, or add `pull: '${DATABASE_URL}'` to `sql`.";
      throw new PullFailure('pull/no-endpoint', 'nothing says where the database is', hint);
    }
    const path = projectPath(context.root, soleFile('sql.external', sql.external ?? [], context));
    const before = context.peek(path)?.text ?? '';
    if (before.trim() !== '' && !before.startsWith(PULLED_MARK)) {
      const hint = 'Start `sql.external` with the path of another file, or delete this one.';
      throw new PullFailure('pull/no-file', `\`${path}\` is your own, and would be replaced`, hint);
    }
    return [path, await pullDatabase(url, path, sql, context)];
  });
}

/** `at` is never `pull` itself: a diagnostic would print its line, which may hold a secret. */
async function save(
  name: string,
  at: ConfigPlace,
  context: StageContext,
  pull: () => Promise<[path: string, text: string]>,
): Promise<void> {
  try {
    const [path, after] = await pull();
    const before = new InputFile(context.root, path).source?.text;
    const error =
      before === after ? undefined : writeOutput(context.root, [{ path, before, after }]);
    const shown = shownPath(context.root, path);
    if (error) context.report({ ...error, at });
    else console.log(`${name}: ${before === after ? `${shown} is up to date` : `wrote ${shown}`}.`);
  } catch (error) {
    if (!(error instanceof PullFailure)) throw error;
    const message = `The schema of \`${name}\` is left as it was: ${error.message}.`;
    context.report(errorAt(error.code, message, at, error.hint));
  }
}

/** The file that a download replaces: the first that is named, or a glob's only match. */
function soleFile(key: string, patterns: readonly string[], context: StageContext): string {
  const [first = ''] = patterns;
  if (first !== '' && !isDynamicPattern(first.replaceAll('\\', '/')))
    return first.replaceAll('\\', '/');
  const [only, ...others] = context.find(patterns);
  if (only !== undefined && others.length === 0) return only;
  const hint = `Start \`${key}\` with the path of the file to write.`;
  throw new PullFailure('pull/no-file', `\`${key}\` does not name one file to replace`, hint);
}
