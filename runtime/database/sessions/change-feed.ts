import type { ChangeListener, Driver } from '../driver.js';
import { runIsolated } from './run-isolated.js';
import { runDetached } from './transaction-context.js';

/** Tells listeners, here and in other clients, which tables each commit may have changed. */
export class ChangeFeed {
  readonly #driver: Driver;
  readonly #affects: ReadonlyMap<string, readonly string[]>;
  readonly #listeners = new Set<ChangeListener>();
  #unsubscribe: (() => void) | undefined;

  constructor(driver: Driver, affects: Readonly<Record<string, readonly string[]>>) {
    this.#driver = driver;
    this.#affects = new Map(Object.entries(affects));
  }

  listen(listener: ChangeListener): () => void {
    const own: ChangeListener = (tables) => listener(tables);
    this.#listeners.add(own);
    this.#unsubscribe ??= runDetached(() =>
      this.#driver.subscribe?.((tables) => this.#tell(tables)),
    );
    return () => {
      if (this.#listeners.delete(own) && this.#listeners.size === 0) this.stop();
    };
  }

  committed(written: Iterable<string> | 'all'): void {
    if (this.#listeners.size === 0 && !this.#driver.publish) return;
    const tables = written === 'all' ? undefined : this.#withAffected(written);
    this.#tell(tables);
    void this.#publish(tables);
  }

  stop(): void {
    this.#listeners.clear();
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
  }

  #withAffected(written: Iterable<string>): string[] {
    return [
      ...new Set([...written].flatMap((table) => [table, ...(this.#affects.get(table) ?? [])])),
    ];
  }

  #tell(tables: readonly string[] | undefined): void {
    for (const listener of [...this.#listeners]) {
      if (this.#listeners.has(listener)) runIsolated(() => listener(tables));
    }
  }

  async #publish(tables: readonly string[] | undefined): Promise<void> {
    try {
      await this.#driver.publish?.(tables);
    } catch {
      // The write has committed, and must not be reported as failed.
    }
  }
}
