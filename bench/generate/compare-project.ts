import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Builder } from '../../generators/pipeline/builder.js';
import { projectAt } from '../../generators/pipeline/project.js';
import { measureWatch } from './measure-watch.js';
import { compare, runOnce, type Command, type Cost } from './measure.js';
import { peerCommand, tenonCommand, writeFiles } from './workspace.js';

export function printRow(
  work: string,
  unit: string,
  ours: number,
  theirs: number,
  target: number,
): void {
  const ratio = ours / theirs;
  const cells = [
    work,
    `${ours.toFixed(0)} ${unit}`,
    `${theirs.toFixed(0)} ${unit}`,
    ratio.toFixed(2),
    target,
  ];
  console.log(`| ${cells.join(' | ')} | ${ratio <= target ? 'met' : 'missed'} |`);
}

export function printCosts(
  work: string,
  [ours, theirs]: [Cost, Cost],
  time: number,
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
    printCosts(`${name}, cold`, compare(cold, codegen), 0.6, 1);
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
    }
  } else if (api !== undefined) {
    printCosts(
      `${name}, cold`,
      compare(cold, peer('openapi-typescript', api.openapi, '-o', 'peer/paths.ts')),
      0.4,
      1,
    );
  } else if (existsSync(join(root, 'typesql.json'))) {
    printCosts(`${name}, cold`, compare(cold, peer('typesql', 'compile')), 1);
  }

  runOnce(cold);
  printCosts(
    `${name}, nothing changed`,
    compare({ ...cold, clean: [] }, { root, words: ['-e', '0'] }, 4),
    3,
  );
}
