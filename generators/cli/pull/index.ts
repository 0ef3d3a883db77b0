import { isDynamicPattern } from 'tinyglobby';
import type { ApiOptions } from '../../config/api-config.js';
import type { PullOptions } from '../../config/pull-source.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { StageContext } from '../../ir/stage-context.js';
import { InputFile } from '../../pipeline/files/input-file.js';
import { writeOutput } from '../../pipeline/output/write-output.js';
import { EXIT_USAGE, shownPath } from '../terminal.js';
import { withProject } from '../with-project.js';
import { Endpoint, PullFailure } from './endpoint.js';

export interface PullFlags {
  readonly config?: string | undefined;
  /** The APIs to download; by default, all that have `pull`. */
  readonly apis?: readonly string[] | undefined;
}

export async function runPull({ config, apis: wanted = [] }: PullFlags): Promise<void> {
  await withProject(config, async ({ options, context }) => {
    const names = options.apis.map(({ name }) => name);
    const unknown = wanted.find((name) => !names.includes(name));
    if (unknown !== undefined) {
      console.error(`There is no API \`${unknown}\`. ${didYouMean(unknown, names) ?? ''}`.trim());
      process.exitCode = EXIT_USAGE;
      return;
    }
    const chosen = options.apis.filter((api) =>
      wanted.length > 0 ? wanted.includes(api.name) : api.options?.pull,
    );
    const hint = "Add its endpoint, as in `pull: 'https://example.com/graphql'`.";
    if (chosen.length === 0) {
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

async function pullApi(
  name: string,
  api: ApiOptions,
  source: PullOptions,
  context: StageContext,
): Promise<void> {
  // Pointing at `pull` would print its line, which may hold a secret.
  const at = { config: ['apis', name], onKey: true };
  try {
    const path = 'openapi' in api ? api.openapi : soleFile(api.graphql, context);
    const download =
      'openapi' in api
        ? (await import('./download-openapi.js')).downloadOpenapi
        : (await import('./download-graphql.js')).downloadGraphql;
    const after = await download(new Endpoint(source, process.env), path);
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

/** The file that a GraphQL download replaces: the first that is named, or a glob's only match. */
function soleFile(patterns: readonly string[], context: StageContext): string {
  const [first = ''] = patterns;
  if (first !== '' && !isDynamicPattern(first.replaceAll('\\', '/')))
    return first.replaceAll('\\', '/');
  const [only, ...others] = context.find(patterns);
  if (only !== undefined && others.length === 0) return only;
  const hint = 'Start `graphql` with the path of the file to write.';
  throw new PullFailure('pull/no-file', '`graphql` does not name one file to replace', hint);
}
