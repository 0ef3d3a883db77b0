import { resolve } from 'node:path';
import type { GeneratesOptions } from '../config/generates-config.js';
import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import { positionFinder } from '../ir/position-finder.js';
import type { ConfigPlace, Position, SourceFile } from '../ir/source.js';
import { describeFailure } from './describe-failure.js';
import { listOf, namesIn, outputsOf } from './outputs.js';

const INVALID =
  /Error \d+: ([^]*?)(?:\n +at (.+):(\d+):(\d+)(?:\n +at .*)*)?(?=\n\nError \d+: |$)/g;
const MISPARSED = /^(Syntax Error: .*)\n\n(.+):(\d+):(\d+)$/gm;
const TEMPLATE_START = /(?:\b(?:gql|graphql)\s*\(?|\*\/)\s*`|`(?=\s*#graphql)/gi;

export interface Run {
  readonly options: GeneratesOptions;
  readonly root: string;
  /** The schemas and documents that were read. */
  readonly files: readonly SourceFile[];
}

/**
 * Turns graphql-codegen's error into diagnostics. It flattens errors into text, so their positions
 * are parsed back out of that.
 */
export function diagnose(error: unknown, run: Run): Diagnostic[] {
  const text = error instanceof Error ? error.message : String(error);
  const source: unknown = Object(error).source;
  const output = typeof source === 'string' ? source : undefined;
  const outputPlace = { config: output ? ['generates', output] : ['generates'], onKey: true };
  const describe = (cause: unknown): string => describeFailure(cause, run.root, run.options);
  const fileAt = (path = ''): SourceFile | undefined =>
    run.files.find((file) => resolve(run.root, file.path) === resolve(run.root, path));

  if (text.startsWith('GraphQL Document Validation failed')) {
    return [...text.matchAll(INVALID)].map(([, message = '', path, line, column]) => {
      const file = fileAt(path);
      const at = file && inTemplate(file, Number(line), Number(column), message);
      return errorAt('generates/invalid-document', describe(message), at ?? outputPlace);
    });
  }
  const misparsed = [...text.matchAll(MISPARSED)].flatMap(([, message, path, line, column]) => {
    const file = fileAt(path);
    const at = file && { path: file.path, line: Number(line), column: Number(column) };
    return at ? [errorAt('generates/syntax', describe(message), at)] : [];
  });
  if (misparsed.length > 0) return misparsed;

  const [, kind, name = ''] =
    /Unable to find (?:template )?(plugin|preset|document transform) matching '(.*)'/.exec(text) ??
    [];
  if (kind !== undefined) return [missingModule(kind, name, run.options)];

  const repeated = /^Not all (?:operations|fragments) have an unique name: (\w+)/.exec(text)?.[1];
  if (repeated !== undefined) {
    const at = lastMention(
      run.files,
      `(?<=(?:query|mutation|subscription|fragment)\\s+)${repeated}`,
    );
    return [errorAt('generates/invalid-document', describe(error), at ?? outputPlace)];
  }
  if (text.startsWith('Failed to load schema')) {
    const unknown = /Unknown type:? "(\w+)"/.exec(text)?.[1];
    const at = unknown === undefined ? undefined : lastMention(run.files, `\\b${unknown}`);
    return [errorAt('generates/schema', describe(error), at ?? keyPlace('schema', output, run))];
  }
  if (/^Failed to load documents|^\s*Unable to find any GraphQL/.test(text)) {
    const isEmpty = !text.startsWith('Failed');
    const hint = isEmpty ? 'If there may be none, set `ignoreNoDocuments: true`.' : undefined;
    return [
      errorAt('generates/documents', describe(error), keyPlace('documents', output, run), hint),
    ];
  }
  return [errorAt('generates/failed', describe(error), outputPlace)];
}

/** Where `key` is in the config: under the output if it is set there, and otherwise at the root. */
function keyPlace(key: string, output: string | undefined, { options }: Run): ConfigPlace {
  const isOwn = output !== undefined && outputsOf(options).get(output)?.[key] !== undefined;
  return { config: isOwn ? ['generates', output, key] : [key], onKey: true };
}

function missingModule(kind: string, name: string, options: GeneratesOptions): Diagnostic {
  const key = { plugin: 'plugins', preset: 'preset' }[kind] ?? 'documentTransforms';
  const [place = ['generates']] = [...outputsOf(options)].flatMap(([output, settings]) => {
    const index = listOf(settings[key]).findIndex((entry) => namesIn(entry).includes(name));
    return index === -1 ? [] : [['generates', output, key, index]];
  });
  const official = `@graphql-codegen/${name}${kind === 'preset' ? '-preset' : ''}`;
  const hint = /^\.|\.[cm]?[jt]s$/.test(name)
    ? 'Check the path, and that all it imports is installed.'
    : `Check the name, or run \`npm install --save-dev ${/^@|codegen/.test(name) ? name : official}\`.`;
  const message = `The ${kind} \`${name}\` cannot be found.`;
  return errorAt('generates/missing-plugin', message, { config: place }, hint);
}

function lastMention(files: readonly SourceFile[], pattern: string): Position | undefined {
  const mention = new RegExp(`${pattern}\\b`);
  const file = files.findLast(({ text }) => mention.test(text));
  return file && positionFinder(file)(file.text.search(mention));
}

/**
 * In a code file, an error's line and column are relative to a template, and the error does not say
 * which. This picks the template that has, at that position, a name which the message quotes.
 */
function inTemplate(file: SourceFile, line: number, column: number, message: string): Position {
  const { path, text } = file;
  if (/\.(gqls?|graphqls?)$/.test(path)) return { path, line, column };
  const offsets = [...text.matchAll(TEMPLATE_START)].flatMap(({ index, 0: opening }) => {
    const start = index + opening.length;
    const lines = text.slice(start, text.indexOf('`', start)).split('\n');
    if ((lines[line - 1]?.length ?? 0) < column) return [];
    return [
      lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, start + column - 1),
    ];
  });
  const isQuoted = (offset: number): boolean => {
    const word = /(?<![\w$])[\w$]+/y;
    word.lastIndex = offset;
    return message.includes(`"${word.exec(text)?.[0]}"`);
  };
  return positionFinder(file)(offsets.find(isQuoted) ?? offsets[0] ?? 0);
}
