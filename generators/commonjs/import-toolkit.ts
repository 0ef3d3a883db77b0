import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { constants, runInThisContext } from 'node:vm';

/** Loads an entry of the toolkit, an ES module, with Node's own loader: Jest's cannot run it. */
export function importToolkit<Exports>(entry: string): Promise<Exports> {
  const load = runInThisContext('(url) => import(url)', {
    importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  }) as (url: string) => Promise<Exports>;
  return load(pathToFileURL(join(__dirname, '..', `${entry}.js`)).href);
}
