import { statSync } from 'node:fs';
import { dirname, extname, join, relative, resolve } from 'node:path';
import type { GeneratesOptions } from '../config/generates-config.js';
import type { SourceFile } from '../ir/source.js';
import type { StageContext } from '../ir/stage-context.js';
import { listOf, namesIn, outputsOf, type CodegenSettings } from './outputs.js';

const GRAPHQL_FILE = /\.(gqls?|graphqls?)$/;
const CODE_FILE = /\.([cm]?[jt]s|[jt]sx|vue|svelte|astro|g[jt]s)$/;
const REMOTE = /^([a-z][a-z+-]+:|apollo-engine$)/;
const INLINE = /\n|^\s*(extend|type|schema|scalar|directive|query|mutation|fragment)\s/;
const IMPORT_LINE = /^\s*#\s*import\s.*?['"](.+?)['"]/gm;
const TAGGED = /\b(gql|graphql)\s*\(?\s*`|\/\*\s*graphql\s*\*\/|#graphql/i;

export interface TrackedSources {
  readonly files: readonly SourceFile[];
  /** The documents that are GraphQL files. */
  readonly documents: readonly SourceFile[];
  /** Schemas that graphql-codegen gets by running their file. */
  readonly modules: readonly SourceFile[];
  /** Some source is not a file of the project, such as a URL, so its changes cannot be seen. */
  readonly isPartial: boolean;
}

/** Adds the schemas and documents that graphql-codegen will read to the stage's footprint. */
export function trackSources(
  options: GeneratesOptions,
  cwd: string,
  context: StageContext,
): TrackedSources {
  const files = new Map<string, SourceFile>();
  const modules = new Set<SourceFile>();
  const documents = new Set<SourceFile>();
  const outputs = outputsOf(options);
  let isPartial = false;

  function fromRoot(pattern: string): string {
    if (pattern.startsWith('!')) return `!${fromRoot(pattern.slice(1))}`;
    const path = relative(context.root, resolve(cwd, pattern)).replaceAll('\\', '/') || '.';
    return isFolder(resolve(cwd, pattern)) ? `${path}/**` : path;
  }

  function track(path: string): SourceFile | undefined {
    const file = context.peek(path);
    if (file === undefined) isPartial = true;
    if (file === undefined || files.has(file.path)) return file;
    files.set(file.path, file);
    const imports = GRAPHQL_FILE.test(path) ? [...file.text.matchAll(IMPORT_LINE)] : [];
    for (const [, imported = ''] of imports) track(join(dirname(file.path), imported));
    return file;
  }

  function trackAll(pointers: readonly unknown[], ignored: readonly string[]): SourceFile[] {
    const names = namesIn(pointers).filter((name) => !INLINE.test(name));
    const patterns = names.filter((name) => !REMOTE.test(name));
    isPartial ||= patterns.length < names.length || pointers.some(hasOwnLoader);
    if (patterns.length === 0) return [];
    return context
      .find([...patterns.map(fromRoot), ...ignored])
      .filter((path) => GRAPHQL_FILE.test(path) || CODE_FILE.test(path) || path.endsWith('.json'))
      .flatMap((path) => track(path) ?? []);
  }

  // graphql-codegen does not read its own output as documents.
  const written = [...outputs].flatMap(([key, { preset }]) => {
    if (extname(key) !== '') return [`!${fromRoot(key)}`];
    const isClient = typeof preset === 'string' && /(^|\/)client(-preset)?$/.test(preset);
    return isClient ? [`!${fromRoot(join(key, '**'))}`] : [];
  });
  for (const output of outputs.values()) {
    const pointers = (key: string): unknown[] =>
      [options, output].flatMap((settings: CodegenSettings) => listOf(settings[key]));
    for (const file of trackAll(pointers('schema'), [])) {
      if (CODE_FILE.test(file.path) && !TAGGED.test(file.text)) modules.add(file);
    }
    for (const key of ['documents', 'externalDocuments']) {
      for (const file of trackAll(pointers(key), written)) {
        if (GRAPHQL_FILE.test(file.path)) documents.add(file);
      }
    }
    trackAll(listOf(output['watchPattern']), written);
  }
  return {
    files: [...files.values()],
    documents: [...documents],
    modules: [...modules],
    isPartial: isPartial || modules.size > 0,
  };
}

function hasOwnLoader(pointer: unknown): boolean {
  if (typeof pointer !== 'object' || pointer === null) return false;
  return Object.values(pointer).some((options) => 'loader' in Object(options));
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
