import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { errorAt } from '../diagnostics/diagnostic.js';
import type { StageContext } from '../ir/stage-context.js';
import { describeFailure } from './describe-failure.js';
import { resolveFrom, trackPackage } from './installed-modules.js';

const NAME = '@graphql-codegen/cli';
const MAJOR = '7';

/** The part of `@graphql-codegen/cli` that Tenon calls. It writes nothing. */
export interface CodegenCli {
  readonly CodegenContext: new (options: { config: object }) => CodegenContext;
  executeCodegen(context: CodegenContext): Promise<Execution>;
}

export interface Execution {
  readonly result: readonly {
    readonly filename: string;
    readonly content: string;
    /** The same object, by identity, as the `hooks` of the output that produced this file. */
    readonly hooks: object;
  }[];
  readonly error: AggregateError | null;
}

interface CodegenContext {
  loadDocuments(...values: unknown[]): Promise<readonly { readonly location?: string }[]>;
}

interface Manifest {
  readonly version: string;
  readonly module: string;
}

/** The project's own copy, so that it shares one `graphql` with the project's plugins. */
export async function loadCli(cwd: string, context: StageContext): Promise<CodegenCli | undefined> {
  const at = { config: ['generates'], onKey: true };
  const install = `Run \`npm install --save-dev ${NAME}@${MAJOR}\`.`;
  const path = resolveFrom(cwd, `${NAME}/package.json`);
  const text = path && context.read(path, at)?.text;
  const manifest = text ? (JSON.parse(text) as Manifest) : undefined;
  if (path === undefined || !manifest?.version.startsWith(`${MAJOR}.`)) {
    const state = manifest ? `version ${manifest.version} is installed` : 'it is not installed';
    const message = `A \`generates\` block needs \`${NAME}\` ${MAJOR}, and ${state}.`;
    context.report(errorAt('generates/missing-cli', message, at, install));
    return undefined;
  }
  trackPackage(path, context);
  try {
    return (await import(pathToFileURL(join(dirname(path), manifest.module)).href)) as CodegenCli;
  } catch (error) {
    const message = `\`${NAME}\` does not load: ${describeFailure(error, context.root)}`;
    const hint =
      'Install the project again. On Node 20, see docs/guides/graphql-codegen.md in tenon-codegen.';
    context.report(errorAt('generates/missing-cli', message, at, hint));
    return undefined;
  }
}
