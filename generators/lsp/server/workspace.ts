import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CancellationToken } from 'vscode-languageserver';
import { CONFIG_FILES } from '../../pipeline/project.js';
import type {
  OpenDocument,
  ProjectStart,
  Request,
  Requests,
  WorkspaceFolder,
} from '../messages.js';
import { isWithin, pathOfUri, realPath } from '../paths.js';
import { configIn, outwardConfigs, rootsAbove, type OutwardConfig } from './find-projects.js';
import { ProjectProcess, type ProjectHost } from './project-process.js';
import { distinct } from './publisher.js';

/** No watcher covers a folder that has no project yet, so a new config is looked for this often. */
const NEW_CONFIG_POLL_MS = 1000;
/** How long a request waits for the search of a large workspace. */
const SEARCH_PATIENCE_MS = 2000;

interface WorkspaceOptions extends Pick<ProjectHost, 'projectScript' | 'publisher' | 'log'> {
  readonly only: ProjectStart['project'] | undefined;
}

/** The editor's folders and open documents, and a process for each project that they touch. */
export class Workspace {
  readonly #options: WorkspaceOptions;
  readonly #documents = new Map<string, OpenDocument>();
  readonly #projects = new Map<string, ProjectProcess>();
  readonly #poll = setInterval(() => this.#startProjects(), NEW_CONFIG_POLL_MS).unref();
  #folders: readonly WorkspaceFolder[] = [];
  #outward: readonly OutwardConfig[] = [];
  #search: Promise<unknown> | undefined;
  #isStopped = false;

  constructor(options: WorkspaceOptions) {
    this.#options = options;
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    const gone = removed.flatMap((uri) => pathOfUri(uri) ?? []).map(realPath);
    this.#folders = [
      ...this.#folders.filter(({ path }) => !gone.includes(path)),
      ...added
        .flatMap((uri) => pathOfUri(uri) ?? [])
        .map((shown) => ({ shown, path: realPath(shown) })),
    ];
    for (const [root, project] of this.#projects) {
      const isKept = this.#folders.some(({ path }) => isWithin(path, root));
      if (isKept || !gone.some((folder) => isWithin(folder, root))) continue;
      project.stop();
      this.#projects.delete(root);
    }
    this.#startProjects();
    this.#findOutwardConfigs();
  }

  change(uri: string, text: string): void {
    const known = this.#documents.get(uri);
    const shown = pathOfUri(uri);
    if (shown === undefined) return;
    const document = { uri, path: known?.path ?? realPath(shown), text };
    this.#documents.set(uri, document);
    for (const project of this.#projects.values()) project.update([document], []);
    if (known === undefined) this.#startProjects();
  }

  close(uri: string): void {
    if (!this.#documents.delete(uri)) return;
    for (const project of this.#projects.values()) project.update([], [uri]);
  }

  diskChanged(): void {
    for (const project of this.#projects.values()) project.diskChanged();
    this.#startProjects();
    const paths = [...this.#documents.values()].map(({ path }) => basename(path));
    if (paths.some((name) => CONFIG_FILES.includes(name))) this.#findOutwardConfigs();
  }

  /** Asks every project, the innermost first. One that does not read the file answers with nothing. */
  async ask<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    token: CancellationToken,
  ): Promise<Requests[Method][1][]> {
    if (this.#search !== undefined) await this.#search;
    // The first check of one project may be what starts the project that reads the file.
    const hasOwner = [...this.#projects.values()].some((one) => one.reads(params.textDocument.uri));
    if (!hasOwner) await Promise.all([...this.#projects.values()].map(({ ready }) => ready));
    const request = { method, params } as Request;
    const projects = [...this.#projects].sort(([a], [b]) => b.length - a.length);
    const asked = projects.map(([, project]) => project.ask(request, token));
    const found: unknown[] = [];
    for (const answer of asked) {
      found.push(...(await answer));
      if (found.length > 0 && method !== 'references' && method !== 'fixes') break;
    }
    return distinct(found) as Requests[Method][1][];
  }

  stop(): void {
    this.#isStopped = true;
    clearInterval(this.#poll);
    for (const project of this.#projects.values()) project.stop();
    this.#projects.clear();
  }

  #findOutwardConfigs(): void {
    if (this.#options.only !== undefined) return;
    const search = Promise.all(this.#folders.map(({ path }) => outwardConfigs(path))).then(
      (found) => {
        this.#outward = found.flat();
        this.#startProjects();
      },
      (error) => this.#options.log(`The search for configs failed: ${error}`),
    );
    this.#search = Promise.race([search, sleep(SEARCH_PATIENCE_MS)]).then(
      () => (this.#search = undefined),
    );
  }

  #startProjects(): void {
    if (this.#isStopped) return;
    const { only } = this.#options;
    for (const project of only ? [only] : this.#wantedRoots().map((root) => ({ root }))) {
      if (this.#projects.has(project.root)) continue;
      const host = { ...this.#options, documents: this.#documents };
      const start = { project, folders: this.#folders };
      const started = new ProjectProcess(start, host);
      this.#projects.set(project.root, started);
      void started.ready.then(() => this.#startProjects());
    }
  }

  #wantedRoots(): string[] {
    const folders = this.#folders.map(({ path }) => path);
    const forDocuments = [...this.#documents.values()].flatMap(({ uri, path }) => {
      const { configured, byDefault } = rootsAbove(path, folders);
      const reaching = this.#outward.filter(({ reaches }) =>
        reaches.some((one) => isWithin(one, path)),
      );
      const roots = [...configured, ...reaching.map(({ root }) => root)];
      // The defaults apply only once each config has shown that the file is not its own.
      const isUnread = roots.every((root) => this.#projects.get(root)?.ignores(uri));
      return byDefault !== undefined && isUnread ? [...roots, byDefault] : roots;
    });
    return [...folders.filter(configIn), ...forDocuments];
  }
}
