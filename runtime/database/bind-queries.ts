import type { QueryDefinition } from './define-query.js';
import type { Awaitable, Driver } from './driver.js';
import type { Session } from './session.js';

/** Each SQL file's statements, by the file's key. */
export type QueryFiles = Readonly<
  Record<string, Readonly<Record<string, QueryDefinition<unknown>>>>
>;

/** The methods of one SQL file. */
export type Queries<File> = {
  readonly [Name in keyof File]: File[Name] extends QueryDefinition<infer Method> ? Method : never;
};

/** What both `db` and `tx` can do. */
export interface Transactional<Transaction> {
  /**
   * Commits when `work` resolves, and rolls back when it throws. Other calls wait until it ends.
   * Inside another transaction, a failure undoes only its own part.
   */
  transaction<Result>(work: (tx: Transaction) => Awaitable<Result>): Promise<Result>;
}

interface Binding {
  readonly session: Session;
  readonly files: QueryFiles;
  readonly driver: Driver;
}

const bindings = /* @__PURE__ */ new WeakMap<object, Binding>();

/** Makes a `db` or a `tx`. Its parts are built on first use, so a transaction costs little. */
export function bindQueries(binding: Binding): object {
  const { session, files, driver } = binding;
  const bound = {
    transaction: (work: (tx: object) => unknown) =>
      session.transaction((inside) => work(bindQueries({ ...binding, session: inside }))),
  };
  for (const [key, file] of Object.entries(files)) {
    defineLazily(bound, key, true, () =>
      Object.fromEntries(
        Object.entries(file).map(([name, define]) => [name, define(session, `${key}.${name}`)]),
      ),
    );
  }
  defineLazily(bound, 'kysely', false, () => {
    if (driver.kysely) return driver.kysely(session);
    throw new Error(
      "This driver leaves Kysely out, to keep bundles small. To use `db.kysely`, open the database with `withKysely(driver)` from 'tenon-codegen/kysely'.",
    );
  });
  bindings.set(bound, binding);
  return bound;
}

/** The session behind a `db` or a `tx`. */
export function sessionOf(bound: object): Session {
  return bindingOf(bound).session;
}

/** The queries of `db`, run in `session`. */
export function queriesOn<Bound extends object>(db: Bound, session: Session): Omit<Bound, 'close'> {
  return bindQueries({ ...bindingOf(db), session }) as Bound;
}

function bindingOf(bound: object): Binding {
  const binding = bindings.get(bound);
  if (!binding) throw new TypeError('Expected a database that `openDatabase` returned.');
  return binding;
}

function defineLazily(target: object, key: string, enumerable: boolean, make: () => unknown): void {
  Object.defineProperty(target, key, {
    configurable: true,
    enumerable,
    get() {
      const value = make();
      Object.defineProperty(target, key, { value });
      return value;
    },
  });
}
