import type { ColumnShape } from './dialect.js';
import { causesOf, type NullCause } from './null-cause.js';
import type { InferredValue } from './value.js';

/**
 * Something known about a row. A `Slot` says that the column is not NULL, a `Presence` that an
 * optional row exists, and an `Either` that one of several sets of facts holds. A string says that
 * the expression with that `expressionKey` is not NULL.
 */
export type Fact = Slot | Presence | Either | string;

/** A column of one table of one FROM. */
export interface Slot {
  readonly kind: 'slot';
  readonly id: number;
  readonly name: string;
  readonly unnamed: ColumnShape['unnamed'];
  readonly hidden: boolean;
  readonly origin: ColumnShape['origin'];
  /** The table or view of the schema whose column it is. */
  readonly table: string | undefined;
  /** The column's value when its table's row exists. */
  readonly value: InferredValue;
  /** The conditions for its table's row to exist. Each enclosing outer join adds one. */
  readonly needs: Presence[];
  /** What else holds when it is not NULL. */
  readonly implies?: (() => readonly Fact[]) | undefined;
  /** For the shared column of a full join's USING: it is the first of these that is not NULL. */
  readonly firstOf?: readonly Slot[];
}

/** The fact that an optional row exists: an outer join found a match, or a group is not empty. */
export interface Presence {
  readonly kind: 'presence';
  /** Why the row may be missing. */
  readonly cause: NullCause;
  readonly implies: readonly Fact[];
}

export interface Either {
  readonly kind: 'either';
  readonly options: readonly (readonly Fact[])[];
}

/** A set of facts, with all that follows from them. */
export type Facts = ReadonlySet<Fact>;

export const NO_FACTS: Facts = new Set();

export function assume(known: Facts, facts: readonly Fact[]): Facts {
  if (facts.every((fact) => known.has(fact))) return known;
  const all = new Set(known);
  const pending = [...facts];
  for (let fact = pending.pop(); fact !== undefined; fact = pending.pop()) {
    if (all.has(fact)) continue;
    all.add(fact);
    if (typeof fact === 'string') continue;
    if (fact.kind === 'slot') pending.push(...fact.needs, ...(fact.implies?.() ?? []));
    else if (fact.kind === 'presence') pending.push(...fact.implies);
  }
  return all;
}

/** What holds when at least one of the options does. */
export function either(options: readonly (readonly Fact[])[]): readonly Fact[] {
  if (options.some((option) => option.length === 0)) return [];
  const [first = NO_FACTS, ...rest] = options.map((option) => assume(NO_FACTS, option));
  const common = [...first].filter((fact) => rest.every((other) => other.has(fact)));
  return [...common, { kind: 'either', options }];
}

/** Makes the slots nullable as a group, and returns the fact that their row exists. */
export function makeOptional(
  slots: Iterable<Slot>,
  implies: readonly Fact[],
  cause: NullCause,
): Presence {
  const presence: Presence = { kind: 'presence', implies, cause };
  for (const slot of slots) slot.needs.push(presence);
  return presence;
}

export function isNeverNull(slot: Slot, known: Facts): boolean {
  if (known.has(slot)) return true;
  if (slot.firstOf !== undefined) return isAnyNeverNull(slot.firstOf, known);
  return !slot.value.nullable && slot.needs.every((presence) => known.has(presence));
}

/** Why a slot that may be NULL may be so. */
export function slotCauses(slot: Slot, known: Facts): NullCause[] {
  const { table, name, value, needs, firstOf } = slot;
  const missing = needs.filter((presence) => !known.has(presence)).map(({ cause }) => cause);
  if (firstOf) return [...missing, ...firstOf.flatMap((one) => slotCauses(one, known))];
  const own = causesOf([value]);
  if (table === undefined || !value.nullable) return [...missing, ...own];
  if (own.length === 0) return [...missing, { kind: 'column', table, name }];
  return [...missing, ...own.map((cause) => ({ within: table, ...cause }))];
}

/** Whether the slots cannot all be NULL at once. */
export function isAnyNeverNull(slots: readonly Slot[], known: Facts): boolean {
  const plain = slots.flatMap(withAlternatives);
  const holds = (facts: Facts, tried: readonly Fact[]): boolean =>
    plain.some((slot) => (slot.firstOf ? facts.has(slot) : isNeverNull(slot, facts))) ||
    [...facts].some(
      (fact) =>
        typeof fact !== 'string' &&
        fact.kind === 'either' &&
        !tried.includes(fact) &&
        // Within an option, only the `either` facts that it adds are tried, which keeps the search
        // linear.
        fact.options.every((option) => holds(assume(facts, option), [...facts])),
    );
  return holds(known, []);
}

function withAlternatives(slot: Slot): Slot[] {
  return [slot, ...(slot.firstOf ?? []).flatMap(withAlternatives)];
}
