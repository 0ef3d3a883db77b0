import {
  build,
  transform,
  type BuildOptions,
  type Loader,
  type Message,
  type Metafile,
  type Plugin,
} from 'esbuild';
import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ConfigPlace, Position, UserExport } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';

/** The config and the project's modules that it imports, as one module that Node can run. */
export interface ConfigBundle {
  readonly code: string;
  readonly sourceMap?: string;
}

const LOADERS: Readonly<Record<string, Loader>> = { '.json': 'json', '.tsx': 'tsx', '.jsx': 'jsx' };

export async function bundleConfig(
  path: string,
  context: StageContext,
): Promise<ConfigBundle | undefined> {
  if (context.read(path, { path, line: 1, column: 1 }) === undefined) return undefined;
  const start = { path, line: 1, column: 1 };
  return bundle({ entryPoints: [`./${path}`] }, path, context, (message) =>
    errorAt('config/syntax', doesNotCompile('config', message), placeOf(message) ?? start),
  );
}

/** A module whose default export is the plugin. */
export function bundlePlugin(
  { module, name }: UserExport,
  at: ConfigPlace,
  context: StageContext,
): Promise<ConfigBundle | undefined> {
  const contents = `export { ${name} as default } from ${JSON.stringify(module)};`;
  return bundle({ stdin: { contents, resolveDir: context.root } }, module, context, (message) =>
    errorAt('plugin/invalid', doesNotCompile('plugin', message), placeOf(message) ?? at),
  );
}

async function bundle(
  entry: Pick<BuildOptions, 'entryPoints' | 'stdin'>,
  path: string,
  context: StageContext,
  toDiagnostic: (message: Message) => Diagnostic,
): Promise<ConfigBundle | undefined> {
  const configUrl = JSON.stringify(pathToFileURL(`${context.root}/${path}`).href);
  try {
    const { outputFiles, metafile } = await build({
      absWorkingDir: context.root,
      ...entry,
      metafile: true,
      outfile: 'config.mjs',
      write: false,
      bundle: true,
      format: 'esm',
      platform: 'node',
      target: 'node20.19',
      // Resolve a package's entry as Node does, since Node will load it.
      conditions: [],
      sourcemap: 'external',
      sourcesContent: false,
      banner: {
        js: `import { createRequire as __require_from } from 'node:module'; const require = __require_from(${configUrl});`,
      },
      logLevel: 'silent',
      plugins: [leavePackagesOut, readThrough(context)],
    });
    // A plugin's output is cached, and must not outlast an upgrade of a package that it imports.
    if (entry.stdin) for (const file of packageFiles(metafile)) context.peek(file);
    const textOf = (end: string): string =>
      outputFiles.find((file) => file.path.endsWith(end))?.text ?? '';
    return { code: textOf('.mjs'), sourceMap: textOf('.map') };
  } catch (error) {
    if (!(error instanceof Error && 'errors' in error)) throw error;
    for (const message of error.errors as Message[]) {
      context.report(toDiagnostic(message));
      // Record the missing module as an input, so that a watch rebuilds when it is created.
      for (const candidate of missingModule(message)) context.peek(candidate);
    }
    return undefined;
  }
}

/** Packages load from where they are installed; linked source, as in a workspace, is bundled. */
const leavePackagesOut: Plugin = {
  name: 'leave-packages-out',
  setup(bundler) {
    // So that a config loads before Tenon is installed beside it, as under `npx`.
    bundler.onResolve({ filter: /^tenon-codegen$/ }, ({ path }) => ({ path, namespace: 'tenon' }));
    bundler.onLoad({ filter: /./, namespace: 'tenon' }, () => ({
      contents: 'export const defineConfig = (config) => config;',
    }));
    bundler.onResolve(
      { filter: /^[^.]/ },
      async ({ path, kind, resolveDir, importer, pluginData }) => {
        if (pluginData === 'nested' || isAbsolute(path) || isBuiltin(path)) return undefined;
        const found = await bundler.resolve(path, {
          kind,
          resolveDir,
          importer,
          pluginData: 'nested',
        });
        if (!/[\\/]node_modules[\\/].*\.[cm]?js$/.test(found.path)) return undefined;
        const isRequired = kind === 'require-call';
        return { path: isRequired ? found.path : pathToFileURL(found.path).href, external: true };
      },
    );
  },
};

/** Gives the config's modules the same decoding and change tracking as every other input. */
function readThrough(context: StageContext): Plugin {
  return {
    name: 'read-through',
    setup(bundler) {
      bundler.onLoad({ filter: /./, namespace: 'file' }, async ({ path }) => {
        const text = context.read(path, { config: [] })?.text ?? '';
        const extension = extname(path);
        const loader = LOADERS[extension] ?? (extension.endsWith('ts') ? 'ts' : 'js');
        if (loader === 'json' || !/import\.meta|__dirname|__filename/.test(text)) {
          return { contents: text, loader };
        }
        const options = {
          loader,
          define: ownPlace(path),
          sourcefile: path,
          sourcemap: 'inline',
        } as const;
        return transform(text, options).then(
          ({ code }) => ({ contents: code }),
          // Pass the text on as it is: esbuild will report the same syntax error, with its
          // position.
          () => ({ contents: text, loader }),
        );
      });
    },
  };
}

/** Gives each bundled module its original location, which bundling would otherwise lose. */
function ownPlace(path: string): Record<string, string> {
  const [file, folder] = [JSON.stringify(path), JSON.stringify(dirname(path))];
  return {
    'import.meta.url': JSON.stringify(pathToFileURL(path).href),
    'import.meta.filename': file,
    'import.meta.dirname': folder,
    __filename: file,
    __dirname: folder,
  };
}

/** The paths at which a file would satisfy a relative import that failed to resolve. */
function missingModule({ text, location }: Message): string[] {
  const [, specifier] = /^Could not resolve "(\..*)"/.exec(text) ?? [];
  if (specifier === undefined || location === null) return [];
  const path = join(dirname(location.file), specifier);
  const endings = ['.ts', '.tsx', '.js', '.jsx', '.json'];
  return [
    path,
    path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    ...endings.flatMap((ending) => [path + ending, join(path, `index${ending}`)]),
  ];
}

/** The entry and the `package.json` of each package that was left out of a bundle. */
function packageFiles({ outputs }: Metafile): string[] {
  const paths = Object.values(outputs)
    .flatMap(({ imports }) => imports)
    .map(({ path }) => (path.startsWith('file:') ? fileURLToPath(path) : path));
  return paths.flatMap((path) => {
    const [folder] = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path) ?? [];
    return folder === undefined ? [] : [path, join(folder, 'package.json')];
  });
}

function doesNotCompile(subject: string, { text }: Message): string {
  return `The ${subject} does not compile: ${text.replace(/[.:]$/, '')}.`;
}

function placeOf({ location }: Message): Position | undefined {
  if (location === null || location.file === '<stdin>') return undefined;
  const { file, line, lineText, length } = location;
  // esbuild's columns count bytes, not characters.
  const column = Buffer.from(lineText).subarray(0, location.column).toString().length + 1;
  return { path: file, line, column, length };
}
