import type { Session } from '../../database/session.js';
import { runIsolated } from '../../database/sessions/run-isolated.js';
import type { Store } from '../cache/store.js';
import { idOf, isNullKey, type Cells } from '../rows/cells.js';
import type { TableAccess } from '../rows/table.js';

/** What a commit is known to have changed, within some of the topics that it wrote to. */
export interface Detail {
  /** The topics within which it changed nothing but `parts`. */
  readonly within: readonly string[];
  readonly parts: readonly string[];
}

/** One commit. They form a chain, so that a reader can go over those since it began. */
export interface Commit {
  /** Absent when anything may have changed. */
  readonly written: readonly string[] | undefined;
  detail?: Detail;
  topics?: ReadonlySet<string>;
  next?: Commit;
}

/** Told when a commit changes a topic and does not say which of its parts. */
export function unknownPartOf(topic: string): string {
  return `? ${topic}`;
}

export function rowTopic(table: TableAccess, id: string): string {
  return `${table.name} ${id}`;
}

/** A row's addresses are parts too, since another row may take one from it. */
export function addAddressTopics(table: TableAccess, row: Cells, topics: string[]): void {
  table.spec.addresses?.forEach((columns, index) => {
    const address = table.keyOf(row, table.positions(columns));
    if (!isNullKey(address)) topics.push(`${table.name}@${index} ${idOf(address)}`);
  });
}

const all = /* @__PURE__ */ new WeakMap<Store, Changes>();

export function changesOf(store: Store): Changes {
  let changes = all.get(store);
  if (changes === undefined) all.set(store, (changes = new Changes(store.session)));
  return changes;
}

/**
 * Wakes those who follow what a commit has changed. The database names only tables, so an answer
 * that is stored in this process adds which rows. Any other commit wakes all of a table's followers.
 */
export class Changes {
  readonly #followers = new Map<string, Set<() => void>>();
  readonly #lastEdits = new Map<string, number>();
  #editCount = 0;
  #told: Commit = { written: [] };
  #last = this.#told;

  constructor({ database }: Session) {
    database.onChange((written) => {
      this.#last = this.#last.next = { written };
      // A commit that stores an answer writes to the journal. Any other may hold the user's own SQL.
      if (!written?.includes('_tenon_journal'))
        for (const table of written ?? []) this.#lastEdits.set(table, ++this.#editCount);
      // The commit's own hooks run first, and may add its detail.
      void Promise.resolve().then(() => this.now());
    });
  }

  /** Tells followers of every commit so far, and gives the last. */
  now(): Commit {
    while (this.#told.next) {
      const topics = topicsOf((this.#told = this.#told.next)) ?? this.#followers.keys();
      const woken = new Set<() => void>();
      for (const topic of topics) this.#followers.get(topic)?.forEach((wake) => woken.add(wake));
      for (const wake of woken) runIsolated(wake);
    }
    return this.#told;
  }

  /** Calls `wake` on each change to the topics after `since`. Gives the function that stops it. */
  follow(topics: readonly string[], since: Commit, wake: () => void): () => void {
    this.now();
    for (const topic of topics) {
      const followers = this.#followers.get(topic);
      if (followers) followers.add(wake);
      else this.#followers.set(topic, new Set([wake]));
    }
    for (let commit = since.next; commit; commit = commit.next) {
      const changed = topicsOf(commit);
      if (changed && !topics.some((topic) => changed.has(topic))) continue;
      wake();
      break;
    }
    return () => {
      for (const topic of topics) {
        const followers = this.#followers.get(topic);
        if (followers?.delete(wake) && followers.size === 0) this.#followers.delete(topic);
      }
    };
  }

  get isFollowed(): boolean {
    return this.#followers.size > 0;
  }

  /** Says what a transaction that has written something will have changed. */
  describe(tx: Session, detail: Detail): void {
    tx.afterCommit(() => {
      if (this.#last !== this.#told) this.#last.detail = detail;
    });
  }

  /** Gives a test of whether the user's own SQL may have written to a table since this call. */
  editedFromNow(): (table: TableAccess) => boolean {
    const count = this.#editCount;
    return ({ name }) => (this.#lastEdits.get(name) ?? 0) > count;
  }
}

function topicsOf(commit: Commit): ReadonlySet<string> | undefined {
  const { written, detail: { within, parts } = { within: [], parts: [] } } = commit;
  if (written === undefined) return undefined;
  const vague = written.filter((topic) => !within.some((known) => known === topic));
  return (commit.topics ??= new Set([...written, ...vague.map(unknownPartOf), ...parts]));
}
