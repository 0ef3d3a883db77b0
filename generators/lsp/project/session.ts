import { setImmediate as nextTurn } from 'node:timers/promises';
import { publishable } from '../diagnostics/publishable.js';
import type { FromProject, OpenDocument, ProjectStart, ToProject } from '../messages.js';
import { answer } from './answer.js';
import { Checker } from './checker.js';
import type { Snapshot } from './snapshot.js';

/** A thorough check follows a pause in typing: a longer pause, the longer that the last one took. */
const SHORTEST_PAUSE_MS = 300;
const LONGEST_PAUSE_MS = 2000;
const PAUSE_FACTOR = 3;

type Work = ToProject | { readonly kind: 'pause' };
type Asking = Extract<ToProject, { kind: 'request' }>;

/** Takes one project's messages in order. Edits that arrive during a check are checked as one. */
export class Session {
  readonly #send: (message: FromProject) => void;
  readonly #checker: Checker;
  readonly #documents = new Map<string, OpenDocument>();
  #queue: Work[] = [];
  #isWorking = false;
  #due: 'quick' | 'thorough' | undefined;
  #revision = 0;
  #snapshot: Snapshot | undefined;
  #pause: NodeJS.Timeout | undefined;
  #pauseMs = SHORTEST_PAUSE_MS;
  #watched = '';

  constructor(start: ProjectStart, send: (message: FromProject) => void) {
    this.#send = send;
    this.#checker = new Checker(start, (isRunning) => send({ kind: 'config', isRunning }));
  }

  receive(work: Work): void {
    if (work.kind === 'cancel') {
      this.#queue = this.#queue.filter((one) => one.kind !== 'request' || one.id !== work.id);
      return;
    }
    this.#queue.push(work);
    if (!this.#isWorking) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    while (this.#queue.length > 0) {
      await nextTurn();
      const asking = this.#takeUntilRequest();
      if (this.#due !== undefined) await this.#check(this.#due === 'thorough');
      if (asking !== undefined) await this.#answer(asking);
    }
    this.#isWorking = false;
  }

  /** A request's position holds for the text as it was then, so later edits wait for it. */
  #takeUntilRequest(): Asking | undefined {
    for (let work = this.#queue.shift(); work !== undefined; work = this.#queue.shift()) {
      if (work.kind === 'request') return work;
      if (work.kind === 'pause') this.#due ??= 'thorough';
      if (work.kind === 'disk' && this.#checker.rereadDisk()) this.#due = 'quick';
      if (work.kind !== 'documents') continue;
      for (const uri of work.closed) this.#documents.delete(uri);
      for (const document of work.changed) this.#documents.set(document.uri, document);
      if (work.closed.length > 0) this.#checker.rereadDisk();
      this.#revision = work.revision;
      this.#due = 'quick';
    }
    return undefined;
  }

  async #check(isThorough: boolean): Promise<void> {
    const [revision, started] = [this.#revision, performance.now()];
    this.#due = undefined;
    clearTimeout(this.#pause);
    try {
      this.#snapshot = await this.#checker.check([...this.#documents.values()], isThorough);
      if (!this.#snapshot.checked.isConfigStale) {
        this.#send({ kind: 'checked', revision, diagnostics: publishable(this.#snapshot) });
      }
    } catch (error) {
      this.#snapshot = undefined;
      this.#send({ kind: 'checked', revision, diagnostics: {} });
      this.#logCrash(error);
    }
    this.#askToWatch();
    if (isThorough) {
      const wanted = (performance.now() - started) * PAUSE_FACTOR;
      this.#pauseMs = Math.min(Math.max(wanted, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
    } else this.#pause = setTimeout(() => this.receive({ kind: 'pause' }), this.#pauseMs);
  }

  #askToWatch(): void {
    const { files, searches } = this.#checker.footprint;
    const watched = JSON.stringify([files.map(([path]) => path), searches.map(([what]) => what)]);
    if (watched !== this.#watched) this.#send({ kind: 'watch', footprint: { files, searches } });
    this.#watched = watched;
  }

  async #answer({ id, request }: Asking): Promise<void> {
    let items: readonly unknown[] = [];
    try {
      if (this.#snapshot !== undefined) items = await answer(request, this.#snapshot);
    } catch (error) {
      this.#logCrash(error);
    }
    this.#send({ kind: 'answer', id, items });
  }

  #logCrash(error: unknown): void {
    const cause = error instanceof Error ? error.stack : error;
    const text = `Tenon failed. This is a bug in Tenon, not a mistake in your files:\n${cause}`;
    this.#send({ kind: 'log', text });
  }
}
