import type { Session } from '../../database/session.js';
import { idOf, type Key } from '../rows/cells.js';
import { KeyValueScope } from '../storage/values.js';

/** For generated code: the reads whose cached results a create puts its row into. */
export interface JoinSpec {
  readonly table: string;
  readonly operations: readonly string[];
}

/** A created row that an operation's results are to show. It is stored under its first key's id. */
export interface Join {
  readonly key: Key;
  /** Orders the rows of one list. */
  readonly createdAt: number;
  /** While it is unsent: its write's id in the outbox. */
  readonly write?: string | undefined;
  /** Once the server has it: the journal's position. A result asked for since then knows of it. */
  readonly seq?: number;
  readonly acceptedAt?: number;
}

let lastCreated = 0;

export function joinsOf(operation: string): KeyValueScope<Join> {
  return new KeyValueScope(`joins:${operation}`, `_tenon_joins ${operation}`);
}

function nextCreated(): number {
  return (lastCreated = Math.max(Date.now(), lastCreated + 0.01));
}

type Changes = readonly {
  readonly table: string;
  readonly key?: Key;
  readonly creates?: boolean;
}[];

/** The key of the row that joins lists, among a queued write's changes. */
export function joiningKey(spec: JoinSpec | undefined, changes: Changes): Key {
  return changes.find(({ table, creates }) => creates && table === spec?.table)?.key;
}

/** Notes the row of a create that has been queued. */
export async function joinQueued(
  tx: Session,
  spec: JoinSpec | undefined,
  { id, changes }: { readonly id: string; readonly changes: Changes },
): Promise<void> {
  const key = joiningKey(spec, changes);
  if (spec === undefined || key === undefined) return;
  const join = { key, write: id, createdAt: nextCreated() };
  for (const operation of spec.operations) await joinsOf(operation).set(tx, [[idOf(key), join]]);
}

/** Notes the row of a create that the server has accepted. A queued one keeps its place. */
export async function joinAccepted(
  tx: Session,
  { operations }: JoinSpec,
  accepted: { readonly key: Key; readonly seq: number; readonly write?: string | undefined },
): Promise<void> {
  const { key, seq, write } = accepted;
  for (const operation of operations) {
    const joins = joinsOf(operation);
    const [queued] = write === undefined ? [] : await joins.all(tx, write);
    const [name = idOf(key), { createdAt } = { createdAt: nextCreated() }] = queued ?? [];
    await joins.set(tx, [[name, { key, createdAt, seq, acceptedAt: Date.now() }]]);
  }
}
