import { parse } from 'jsonc-parser';
import { join, posix, resolve } from 'node:path';
import { disk } from '../../ir/disk.js';
import type { StageContext } from '../../ir/stage-context.js';
import { packageFile } from './package-files.js';

type Json = Readonly<Record<string, unknown>>;
type Files = Pick<StageContext, 'root' | 'peek'>;

/** What a project's own files say of how the output folder is compiled and run. */
export interface HostProject {
  /** Absent without a tsconfig. */
  readonly compilerOptions: Json | undefined;
  /** The dependencies that its package.json names, less optional peers that it does not install. */
  readonly packages: ReadonlySet<string>;
  /** Its package.json has `"type": "module"`. */
  readonly isModule: boolean;
  readonly isDeno: boolean;
}

const DENO_FILES = ['deno.json', 'deno.jsonc'];

/** Reads the first file of each kind in `folders`. */
export function readProject(files: Files, folders: readonly string[]): HostProject {
  const nearest = (...names: string[]): string | undefined =>
    folders
      .flatMap((folder) => names.map((name) => posix.join(folder, name)))
      .find((path) => readJson(files, path) !== undefined);
  const [tsconfig, manifestPath] = [nearest('tsconfig.json'), nearest('package.json')];
  const manifest = (manifestPath && readJson(files, manifestPath)) || {};
  const namesIn = (list: string): string[] => Object.keys(Object(manifest[list]));
  const peers = namesIn('peerDependencies').filter(
    (name) => !Object(manifest['peerDependenciesMeta'])[name]?.optional,
  );
  return {
    compilerOptions: tsconfig === undefined ? undefined : solutionOptions(files, tsconfig),
    packages: new Set([...namesIn('dependencies'), ...namesIn('devDependencies'), ...peers]),
    isModule: manifest['type'] === 'module',
    isDeno: nearest(...DENO_FILES) !== undefined,
  };
}

/** From the output's parent up to its package, or to the project's root if it is in no package. */
export function foldersAbove(root: string, output: string): string[] {
  const folders: string[] = [];
  for (let folder = posix.dirname(output); ; folder = posix.join(folder, '..')) {
    folders.push(folder);
    if (['package.json', ...DENO_FILES].some((name) => disk.exists(resolve(root, folder, name))))
      return folders;
    if (resolve(root, folder, '..') === resolve(root, folder))
      return folders.slice(0, folders.indexOf('.') + 1);
  }
}

/** A file that is not there is left out of the footprint, or a watch would listen to every folder above. */
function readJson({ root, peek }: Files, path: string): Json | undefined {
  if (posix.dirname(path) !== '.' && !disk.exists(resolve(root, path))) return undefined;
  const text = peek(path)?.text;
  return text === undefined ? undefined : Object(parse(text));
}

/** A tsconfig with no files of its own, as in Vite's templates, stands for the first that it refers to. */
function solutionOptions(files: Files, path: string): Json {
  const { files: own, include, references } = readJson(files, path) ?? {};
  const isEmpty = Array.isArray(own) && own.length === 0 && !Object(include).length;
  const paths = (isEmpty && Array.isArray(references) ? references : []).map((reference) => {
    const target = posix.join(posix.dirname(path), String(Object(reference).path));
    return target.endsWith('.json') ? target : `${target}/tsconfig.json`;
  });
  // Those templates have another for the build tool's own config.
  const first = paths.find((one) => !/\.(node|spec|vitest)\.json$/.test(one)) ?? paths[0];
  return { ...optionsOf(files, path, []), ...(first && optionsOf(files, first, [])) };
}

function optionsOf(files: Files, path: string, extending: readonly string[]): Json {
  if (extending.includes(path)) return {};
  const config = readJson(files, path) ?? {};
  const inherited = [config['extends'] ?? []].flat().map((name) => {
    const base = baseFile(files.root, posix.dirname(path), String(name));
    return base === undefined ? {} : optionsOf(files, base, [...extending, path]);
  });
  return Object.assign({}, ...inherited, config['compilerOptions']) as Json;
}

function baseFile(root: string, folder: string, name: string): string | undefined {
  const path = name.startsWith('.')
    ? posix.join(folder, name)
    : packageFile(root, name, join(root, folder));
  if (path === undefined) return undefined;
  const spellings = path.endsWith('.json')
    ? [path]
    : [`${path}.json`, `${path}/tsconfig.json`, path];
  return spellings.find((spelling) => disk.exists(resolve(root, spelling)));
}
