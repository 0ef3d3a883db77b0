import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Builder } from '../../generators/pipeline/builder.js';
import { projectAt } from '../../generators/pipeline/project.js';
import { measureWatch } from './measure-watch.js';
import { compare, runOnce, type Command, type Cost } from './measure.js';
import { peerCommand, tenonCommand, tscCommand, writeFiles } from './workspace.js';

/** Its own command only starts this in another process, which would not be measured. */
const HEY_API = '../@hey-api/openapi-ts/dist/run.mjs';

export function printRow(
  work: string,
  unit: string,
  ours: number,
  theirs: number,
  target?: number,
): void {
  const ratio = ours / theirs;
  const cells = [
    work,
    `${ours.toFixed(0)} ${unit}`,
    `${theirs.toFixed(0)} ${unit}`,
    ratio.toFixed(2),
    target ?? '',
  ];
  const verdict = target === undefined ? '' : ratio <= target ? 'met' : 'missed';
  console.log(`| ${cells.join(' | ')} | ${verdict} |`);
}

export function printCosts(
  work: string,
  [ours, theirs]: [Cost, Cost],
  time?: number,
  memory?: number,
): void {
  printRow(work, 'ms', ours.milliseconds, theirs.milliseconds, time);
  if (memory !== undefined)
    printRow(`${work}, memory`, 'MB', ours.megabytes, theirs.megabytes, memory);
}

/** With no build cache and no output. */
export function coldTenon(root: string, output = 'generated'): Command {
  return { root, words: [tenonCommand, 'generate'], clean: [output, 'node_modules/.cache/tenon'] };
}

/** With the cache and output of the run before it, and one more definition in a file. */
function afterAdding(cold: Command, path: string, definition: (count: number) => string): Command {
  let count = 0;
  const prepare = (): void => appendFileSync(join(cold.root, path), `\n${definition(++count)}\n`);
  return { ...cold, clean: [], prepare };
}

/** The repository's TypeScript over one tool's output. Errors in a peer's do not stop the run. */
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
  const file = `tsconfig.${folder === 'peer' ? 'peer' : 'tenon'}.json`;
  writeFiles(root, { [file]: JSON.stringify({ compilerOptions, include: [folder] }) });
  return { root, words: [tscCommand, '-p', file], mayFail: folder === 'peer' };
}

/** Compares Tenon with the peer of the project's first API, or with TypeSQL if it is set up. */
export async function compareProject(name: string, root: string): Promise<void> {
  const { config, inputs } = await new Builder(projectAt(root), 'compile').loadConfig();
  const output = config.options?.settings.output ?? 'generated';
  if (output === '.' || output.startsWith('..'))
    throw new Error("The output must be a folder inside the project's.");
  const api = config.options?.apis[0]?.options;
  const cold = coldTenon(root, output);
  const peer = (command: string, ...words: string[]): Command => ({
    root,
    words: [peerCommand(command), ...words],
    clean: ['peer'],
  });

  if (api !== undefined && 'graphql' in api) {
    const documents = api.documents ?? ['queries/**/*.{graphql,gql}'];
    const plugins = ['typescript-operations', 'typed-document-node'];
    const settings = {
      schema: api.graphql,
      documents,
      generates: { 'peer/graphql.ts': { plugins } },
    };
    writeFiles(root, { 'peer-codegen.ts': `export default ${JSON.stringify(settings)};` });
    const codegen = peer('graphql-codegen', '--config', 'peer-codegen.ts');
    printCosts(`${name}, cold`, compare(cold, codegen), 0.33, 1);
    printCosts(`${name}, tsc`, compare(typeCheck(root, output), typeCheck(root, 'peer')));
    const edited = inputs
      .find(documents)
      .find((path) => /\bquery \w/.test(readFileSync(join(root, path), 'utf8')));
    if (edited !== undefined) {
      const watching = (command: Command): Command => ({
        ...command,
        words: [...command.words, '--watch'],
      });
      const ours = await measureWatch(watching(cold), output, edited);
      printRow(
        `${name}, watch`,
        'ms',
        ours,
        await measureWatch(watching(codegen), 'peer', edited),
        0.2,
      );
      const operation = (count: number): string => `query BenchAdded${count} { __typename }`;
      const isScript = !/\.(graphql|gql)$/.test(edited);
      const added = afterAdding(cold, edited, (count) =>
        isScript ? `export const added${count} = gql\`${operation(count)}\`;` : operation(count),
      );
      const [whole, part] = compare(cold, added);
      printCosts(`${name}, one operation added`, [part, whole], 0.4);
    }
  } else if (api !== undefined) {
    const peers = [
      [
        'openapi-typescript',
        peer('openapi-typescript', api.openapi, '-o', 'peer/paths.ts'),
        0.3,
        1,
      ],
      ['Hey API', peer(HEY_API, '-i', `./${api.openapi}`, '-o', 'peer')],
      ['Orval', peer('orval', '-i', `./${api.openapi}`, '-o', 'peer/api.ts', '--client', 'fetch')],
    ] as const;
    for (const [tool, command, time, memory] of peers) {
      printCosts(`${name}, cold, against ${tool}`, compare(cold, command), time, memory);
      printCosts(
        `${name}, tsc, against ${tool}`,
        compare(typeCheck(root, output), typeCheck(root, 'peer')),
      );
    }
  } else if (config.options?.sql?.dialect === 'postgres') {
    const [edited = ''] = inputs.find(config.options.sql.files ?? ['sql/**/*.sql']);
    const added = afterAdding(
      cold,
      edited,
      (count) => `-- name: benchAdded${count}\nSELECT ${count} AS n;`,
    );
    const [whole, part] = compare(cold, added);
    printCosts(`${name}, one statement added`, [part, whole], 0.25);
    console.log(`| ${name}, cold, memory | ${whole.megabytes.toFixed(0)} MB | | | | |`);
  } else if (existsSync(join(root, 'typesql.json'))) {
    printCosts(`${name}, cold`, compare(cold, peer('typesql', 'compile')), 1);
  }

  runOnce(cold);
  printCosts(
    `${name}, nothing changed`,
    compare({ ...cold, clean: [] }, { root, words: ['-e', '0'] }, 4),
    2,
  );
}
