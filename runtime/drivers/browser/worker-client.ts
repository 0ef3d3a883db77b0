import type { WorkerReply, WorkerRequest } from './messages.js';

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Calls the worker. Once that has failed or stopped, every call rejects; none is left waiting. */
export class WorkerClient {
  readonly #worker: Worker;
  readonly #pending: Pending[] = [];
  #stoppedBy: Error | undefined;

  constructor(worker: Worker) {
    this.#worker = worker;
    worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => {
      const pending = this.#pending.shift();
      if ('result' in data) pending?.resolve(data.result);
      else pending?.reject(Object.assign(new Error(data.failure.message), data.failure));
    };
    worker.onerror = ({ message }) => {
      const cause = message || 'its script could not be loaded, or is not allowed to run';
      this.stop(new Error(`The SQLite worker failed: ${cause}.`));
    };
  }

  call<Result>(request: WorkerRequest): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#stoppedBy) throw this.#stoppedBy;
      this.#worker.postMessage(request);
      this.#pending.push({ resolve, reject });
    });
  }

  stop(reason: Error): void {
    this.#stoppedBy ??= reason;
    this.#worker.terminate();
    for (const { reject } of this.#pending.splice(0)) reject(reason);
  }
}
