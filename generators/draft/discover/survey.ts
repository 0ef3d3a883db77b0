import { posix } from 'node:path';
import { isOpenapiRoot } from '../../config/default-config.js';
import type { SourceFile } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';

/** Folders of build output, other people's code and test data. Hidden ones are never entered. */
const SKIPPED = `dist build out coverage target vendor Pods generated __generated__ test tests
  __tests__ __mocks__ __fixtures__ fixtures testdata e2e androidTest commonTest jvmTest`.split(
  /\s+/,
);

const GRAPHQL = 'graphql,graphqls,gql';
const SCRIPTS = 'ts,tsx,mts,js,jsx,mjs';
const TYPE_DEFINITION =
  /^\s*(extend\s+)?((type|input|interface|enum|union|scalar)[ \t]+\w+\s*([{@=]|implements|$)|schema\s*[{@]|directive\s+@)/m;
const OPERATION = /^\s*((query|mutation|subscription)(\s+\w+)?\s*[({@]|fragment\s+\w+\s+on\b)|^\{/m;
const TAGGED_OPERATION =
  /(\b(gql|graphql)\s*\(?|\/\*\s*GraphQL\s*\*\/)\s*`(\s|#.*\n|\$\{\w+\})*(query|mutation|subscription|fragment)\b/;

/** The files in a folder that Tenon could use, grouped by their content. */
export interface Survey {
  readonly sdl: readonly SourceFile[];
  readonly introspections: readonly SourceFile[];
  /** GraphQL files and scripts that hold operations or fragments. */
  readonly documents: readonly SourceFile[];
  readonly openapi: readonly SourceFile[];
  readonly sql: readonly SourceFile[];
}

export function survey(context: StageContext): Survey {
  const files = context
    .find([
      `**/*.{${GRAPHQL},${SCRIPTS},json,yaml,yml,sql,sq,sqm}`,
      `!**/{${SKIPPED.join(',')}}/**`,
      '!**/*.{test,spec,stories,d,min,generated}.{ts,tsx,js,jsx}',
    ])
    .flatMap((path) => context.peek(path) ?? []);
  const ending = (extensions: string): SourceFile[] =>
    files.filter(({ path }) => extensions.split(',').includes(posix.extname(path).slice(1)));
  const graphql = ending(GRAPHQL).map((file) => ({ file, bare: withoutProse(file.text) }));
  const isDocument = (bare: string): boolean => OPERATION.test(withoutBodies(bare));
  return {
    sdl: graphql
      .filter(({ bare }) => TYPE_DEFINITION.test(withoutBodies(bare)) && !isDocument(bare))
      .map(({ file }) => file),
    introspections: ending('json').filter(({ text }) => /"__schema"\s*:\s*\{/.test(text)),
    documents: [
      ...graphql.filter(({ bare }) => isDocument(bare)).map(({ file }) => file),
      ...ending(SCRIPTS).filter(({ text }) => holdsOperations(text)),
    ],
    openapi: ending('json,yaml,yml').filter(
      ({ path, text }) => isOpenapiRoot(text) && !/(^|\/)package(-lock)?\.json$/.test(path),
    ),
    sql: ending('sql,sq,sqm'),
  };
}

export function holdsOperations(script: string): boolean {
  return TAGGED_OPERATION.test(script);
}

export function withoutProse(graphql: string): string {
  return graphql.replace(/"""[^]*?"""|"(\\.|[^"\\\n])*"|#.*/g, '');
}

/**
 * Strips everything but the top level, so that a field called `query` or `type` is not taken for a
 * definition.
 */
function withoutBodies(bare: string): string {
  let depth = 0;
  return bare.replace(/[{}]|[^{}]+/g, (part) => {
    if (part === '{') return depth++ === 0 ? '{' : '';
    if (part === '}') return --depth === 0 ? '}\n' : '';
    return depth === 0 ? part.replace(/\s+$/, ' ') : '';
  });
}
