import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GraphqlApiOptions } from '../../generators/config/graphql-config.js';
import { DEFAULT_DOCUMENTS } from '../../generators/graphql/index.js';
import { Builder } from '../../generators/pipeline/builder.js';
import type { Inputs } from '../../generators/pipeline/files/inputs.js';
import { projectAt } from '../../generators/pipeline/project.js';
import { measureWatch } from './measure-watch.js';
import { measureInTurn, runOnce, RUNS, type Command } from './measure.js';
import { isWanted, printCosts, printRow } from './table.js';
import { peerCommand, tenonCommand, tscCommand, writeFiles } from './workspace.js';

/** Its own command only starts this in another process, which would not be measured. */
const HEY_API = '../@hey-api/openapi-ts/dist/run.mjs';

interface Subject {
  readonly name: string;
  readonly root: string;
  readonly output: string;
  readonly inputs: Inputs;
  readonly cold: Command;
}

interface Peer {
  readonly tool: string;
  /** The folder that it writes. */
  readonly output: string;
  readonly words: readonly string[];
  readonly target?: number;
}

/** With no build cache and no output. */
export function coldTenon(root: string, output = 'generated'): Command {
  return { root, words: [tenonCommand, 'generate'], clean: [output, 'node_modules/.cache/tenon'] };
}

/** Compares Tenon with the peers of the project's first API, or with TypeSQL if it is set up. */
export async function compareProject(name: string, root: string): Promise<void> {
  const { config, inputs } = await new Builder(projectAt(root), 'compile').loadConfig();
  const output = config.options?.settings.output ?? 'generated';
  if (output === '.' || output.startsWith('..'))
    throw new Error("The output must be a folder inside the project's.");
  const subject = { name, root, output, inputs, cold: coldTenon(root, output) };
  const api = config.options?.apis[0]?.options;
  if (api !== undefined && 'graphql' in api) {
    await compareGraphql(subject, api);
  } else if (api !== undefined) {
    compareOpenapi(subject, `./${api.openapi}`);
  } else if (config.options?.sql?.dialect === 'postgres') {
    const [edited = ''] = inputs.find(config.options.sql.files ?? ['sql/**/*.sql']);
    const statement = (n: number): string => `-- name: benchAdded${n}\nSELECT ${n} AS n;`;
    compareAdding(subject, 'statement', edited, statement, 0.25);
  } else if (existsSync(join(root, 'typesql.json'))) {
    const words = [peerCommand('typesql'), 'compile'];
    compareCold(subject, [{ tool: 'TypeSQL', output: 'peer', words, target: 1 }]);
  }
  compareUnchanged(subject);
}

async function compareGraphql(subject: Subject, api: GraphqlApiOptions): Promise<void> {
  const { name, root, output, inputs, cold } = subject;
  const documents = api.documents ?? DEFAULT_DOCUMENTS;
  const plugins = ['typescript-operations', 'typed-document-node'];
  const settings = {
    schema: api.graphql,
    documents,
    generates: { 'peer/graphql.ts': { plugins } },
  };
  writeFiles(root, { 'peer-codegen.ts': `export default ${JSON.stringify(settings)};` });
  const words = [peerCommand('graphql-codegen'), '--config', 'peer-codegen.ts'];
  const peers = [{ tool: 'graphql-codegen', output: 'peer', words, target: 0.33 }];
  compareCold(subject, peers);
  compareTypeChecks(subject, peers);

  const hasQuery = (path: string): boolean =>
    /\bquery \w/.test(readFileSync(join(root, path), 'utf8'));
  const edited = inputs.find(documents).find(hasQuery);
  if (edited === undefined) return;
  const work = `${name}, watch, against graphql-codegen`;
  if (isWanted(work)) {
    const ours = await measureWatch({ root, words: [...cold.words, '--watch'] }, output, edited);
    const theirs = await measureWatch({ root, words: [...words, '--watch'] }, 'peer', edited);
    printRow(work, 'ms', ours, theirs, 0.2);
  }
  const operation = (n: number): string => `query BenchAdded${n} { __typename }`;
  const inScript = (n: number): string => `export const added${n} = gql\`${operation(n)}\`;`;
  const isScript = !/\.(graphql|gql)$/.test(edited);
  compareAdding(subject, 'operation', edited, isScript ? inScript : operation, 0.4);
}

function compareOpenapi(subject: Subject, description: string): void {
  const peers: Peer[] = [
    {
      tool: 'openapi-typescript',
      output: 'peer',
      words: [peerCommand('openapi-typescript'), description, '-o', 'peer/paths.ts'],
      target: 0.3,
    },
    {
      tool: 'Hey API',
      output: 'hey-api',
      words: [peerCommand(HEY_API), '-i', description, '-o', 'hey-api'],
    },
    {
      tool: 'Orval',
      output: 'orval',
      words: [peerCommand('orval'), '-i', description, '-o', 'orval/api.ts', '--client', 'fetch'],
    },
  ];
  compareCold(subject, peers);
  compareTypeChecks(subject, peers);
}

function compareCold({ name, root, cold }: Subject, peers: readonly Peer[]): void {
  if (!isWanted(`${name}, cold`)) return;
  const commands = peers.map(({ words, output }) => ({ root, words, clean: [output] }));
  const [ours, ...theirs] = measureInTurn([cold, ...commands]);
  peers.forEach(({ tool, target }, index) => {
    if (theirs[index]) printCosts(`${name}, cold, against ${tool}`, ours, theirs[index], target);
  });
}

function compareTypeChecks({ name, root, output, cold }: Subject, peers: readonly Peer[]): void {
  if (!isWanted(`${name}, tsc`)) return;
  for (const tool of [{ output, words: cold.words }, ...peers])
    if (!existsSync(join(root, tool.output))) runOnce({ root, words: tool.words });
  // Errors in a peer's output do not stop the run.
  const commands = peers.map((peer) => ({ ...typeCheck(root, peer.output), mayFail: true }));
  const [ours, ...theirs] = measureInTurn(
    [typeCheck(root, output), ...commands],
    Math.min(RUNS, 3),
  );
  peers.forEach(({ tool }, index) => {
    if (theirs[index]) printCosts(`${name}, tsc, against ${tool}`, ours, theirs[index]);
  });
}

/** The repository's TypeScript over one tool's output. */
function typeCheck(root: string, folder: string): Command {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'preserve',
    target: 'es2023',
    types: [],
    paths: {
      'tenon-codegen/runtime': [join(tenonCommand, '../types/runtime/index.d.ts')],
      'tenon-codegen/runtime/v1': [join(tenonCommand, '../types/runtime/v1.d.ts')],
    },
  };
  const file = `tsconfig.${folder.replace(/\W/g, '-')}.json`;
  writeFiles(root, { [file]: JSON.stringify({ compilerOptions, include: [folder] }) });
  return { root, words: [tscCommand, '-p', file] };
}

/** A run with the cache and output of a cold one, and one more definition in a file. */
function compareAdding(
  { name, root, cold }: Subject,
  noun: string,
  path: string,
  definition: (count: number) => string,
  target: number,
): void {
  const work = `${name}, one ${noun} added, against its cold run`;
  if (!isWanted(work)) return;
  let count = 0;
  const prepare = (): void => appendFileSync(join(root, path), `\n${definition(++count)}\n`);
  const [whole, part] = measureInTurn([cold, { ...cold, clean: [], prepare }]);
  printCosts(work, part, whole, target);
}

function compareUnchanged({ name, root, cold }: Subject): void {
  const work = `${name}, nothing changed, against \`node -e 0\``;
  if (!isWanted(work)) return;
  runOnce(cold);
  const [ours, bare] = measureInTurn(
    [
      { ...cold, clean: [] },
      { root, words: ['-e', '0'] },
    ],
    RUNS * 5,
  );
  printCosts(work, ours, bare, 2);
}
