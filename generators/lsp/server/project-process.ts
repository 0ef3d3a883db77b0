import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { DiagnosticSeverity, Range, type CancellationToken } from 'vscode-languageserver';
import type { Footprint } from '../../pipeline/files/inputs.js';
import { CONFIG_FILES } from '../../pipeline/project.js';
import { FootprintWatcher } from '../../pipeline/watch/footprint-watcher.js';
import type {
  Diagnostics,
  FromProject,
  OpenDocument,
  ProjectStart,
  Request,
  ToProject,
} from '../messages.js';
import { realPath, uriOfPath } from '../paths.js';
import { configIn } from './find-projects.js';
import type { Publisher, Reporter } from './publisher.js';

/** One save raises several events. */
const QUIET_MS = 20;
const RESTART_DELAY_MS = 300;
/** After this long, a config is reported as hanging, and requests no longer wait for it. */
const CONFIG_PATIENCE_MS = 5000;

const CONFIG_CODE = /\.([cm]?[jt]sx?|json)$/;

export interface ProjectHost {
  readonly projectScript: URL;
  readonly documents: ReadonlyMap<string, OpenDocument>;
  readonly publisher: Publisher;
  readonly log: (text: string) => void;
}

/**
 * Runs one project in a process of its own, since a config is the user's code: it may print, read
 * its working folder, loop or crash. A process that hangs or ends is started again at the next change.
 */
export class ProjectProcess implements Reporter {
  #markReady: (() => void) | undefined;
  /** Resolves after the first check, or when there will be none. */
  readonly ready = new Promise<void>((resolve) => (this.#markReady = resolve));
  readonly #start: ProjectStart;
  readonly #host: ProjectHost;
  readonly #watcher: FootprintWatcher;
  readonly #answers = new Map<number, (items: readonly unknown[]) => void>();
  #child: ChildProcess | undefined;
  #footprint: Footprint;
  #diagnostics: Diagnostics = {};
  #revision = 0;
  #checked = 0;
  #lastRequest = 0;
  #hasFailed = false;
  #quiet: NodeJS.Timeout | undefined;
  #restart: NodeJS.Timeout | undefined;
  #patience: NodeJS.Timeout | undefined;
  /** The config that is running may be one that has been corrected since. */
  #changedWhileLoading = false;

  constructor(start: ProjectStart, host: ProjectHost) {
    const { root, configFile } = start.project;
    this.#start = start;
    this.#host = host;
    const configs = configFile === undefined ? CONFIG_FILES : [configFile];
    this.#footprint = { files: configs.map((path) => [path, '']), searches: [] };
    this.#watcher = new FootprintWatcher(root, () => this.diskChanged());
    this.#watcher.follow(this.#footprint);
    this.#spawn();
  }

  get isBehind(): boolean {
    return !this.#hasFailed && this.#checked !== this.#revision;
  }

  reads(uri: string): boolean {
    return uri in this.#diagnostics;
  }

  /** Whether it is known that the project does not read this open document. */
  ignores(uri: string): boolean {
    return this.#checked === this.#revision && !this.reads(uri);
  }

  update(changed: readonly OpenDocument[], closed: readonly string[]): void {
    this.#send({ kind: 'documents', revision: ++this.#revision, changed, closed });
    // Typing SQL or GraphQL cannot mend a config, and must not keep a slow one from finishing.
    const mayMend = closed.length > 0 || changed.some(({ path }) => CONFIG_CODE.test(path));
    if (mayMend || !this.#child?.connected) this.#noteChange();
  }

  diskChanged(): void {
    this.#noteChange();
    this.#quiet ??= setTimeout(() => this.#watchAndCompare(), QUIET_MS);
  }

  async ask(request: Request, token: CancellationToken): Promise<readonly unknown[]> {
    if (this.#hasFailed) return [];
    const id = ++this.#lastRequest;
    const answer = new Promise<readonly unknown[]>((resolve) => this.#answers.set(id, resolve));
    this.#send({ kind: 'request', id, request });
    const cancelling = token.onCancellationRequested(() => {
      this.#send({ kind: 'cancel', id });
      this.#answers.get(id)?.([]);
    });
    return answer.finally(() => {
      this.#answers.delete(id);
      cancelling.dispose();
    });
  }

  stop(): void {
    for (const timer of [this.#quiet, this.#restart]) clearTimeout(timer);
    this.#watcher.close();
    this.#markReady?.();
    this.#kill();
    this.#host.publisher.report(this);
  }

  #spawn(): void {
    this.#kill();
    this.#hasFailed = false;
    // What the project prints goes to standard error, which editors keep as a log.
    const child = fork(this.#host.projectScript, [JSON.stringify(this.#start)], {
      cwd: this.#start.project.root,
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    const ended = (cause: string): void => {
      if (this.#child === child)
        this.#fail(`The process that checks this project ended: ${cause}.`);
    };
    this.#child = child
      .on('message', (message: FromProject) => this.#child === child && this.#receive(message))
      .on('error', (error) => ended(error.message))
      .on('exit', (status, signal) => ended(signal ?? `status ${status}`));
    const changed = [...this.#host.documents.values()];
    this.#send({ kind: 'documents', revision: ++this.#revision, changed, closed: [] });
  }

  #kill(): void {
    clearTimeout(this.#patience);
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
    for (const answer of this.#answers.values()) answer([]);
  }

  #send(message: ToProject): void {
    // A failure to send means that the process has ended, which its own event reports.
    this.#child?.send(message, () => undefined);
  }

  /** The config's code can send messages too, which are of no known kind. */
  #receive(message: FromProject | null): void {
    switch (message?.kind) {
      case 'checked':
        this.#checked = message.revision;
        this.#diagnostics = message.diagnostics;
        if (this.isBehind) return;
        this.#host.publisher.report(this, message.diagnostics);
        return this.#markReady?.();
      case 'watch':
        this.#footprint = message.footprint;
        return this.#watchAndCompare();
      case 'config':
        return this.#awaitConfig(message.isRunning);
      case 'answer':
        return this.#answers.get(message.id)?.(message.items);
      case 'log':
        return this.#host.log(message.text);
    }
  }

  /** The watchers start before the project looks at the disk, so that no change falls between. */
  #watchAndCompare(): void {
    clearTimeout(this.#quiet);
    this.#quiet = undefined;
    this.#watcher.follow(this.#footprint);
    this.#send({ kind: 'disk' });
  }

  #awaitConfig(isRunning: boolean): void {
    clearTimeout(this.#patience);
    this.#changedWhileLoading = this.#hasFailed = false;
    if (!isRunning) return;
    this.#patience = setTimeout(() => {
      this.#fail(`The config is still running after ${CONFIG_PATIENCE_MS / 1000} seconds.`);
      if (this.#changedWhileLoading) this.#noteChange();
    }, CONFIG_PATIENCE_MS);
  }

  #noteChange(): void {
    this.#changedWhileLoading = true;
    if (!this.#hasFailed) return;
    clearTimeout(this.#restart);
    this.#restart = setTimeout(() => this.#hasFailed && this.#spawn(), RESTART_DELAY_MS);
  }

  #fail(cause: string): void {
    const { project, folders } = this.#start;
    clearTimeout(this.#patience);
    this.#hasFailed = true;
    this.#markReady?.();
    for (const answer of this.#answers.values()) answer([]);
    this.#host.log(`${project.root}: ${cause}`);
    const file = project.configFile ?? configIn(project.root);
    if (file === undefined) return this.#host.publisher.report(this);
    const path = realPath(join(project.root, file));
    const open = [...this.#host.documents.values()].find((one) => one.path === path);
    const diagnostic = {
      range: Range.create(0, 0, 0, 1),
      severity: DiagnosticSeverity.Error,
      source: 'tenon',
      code: 'config/threw',
      message: `${cause}\nTenon tries again at the next change.`,
    };
    this.#host.publisher.report(this, { [open?.uri ?? uriOfPath(path, folders)]: [diagnostic] });
  }
}
