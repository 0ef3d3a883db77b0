import type { Dialect } from '../../database/dialect.js';
import type { Session } from '../../database/session.js';
import { missing } from '../convert.js';
import type { ColumnSpec, ReferenceSpec, TableSpec } from '../spec.js';
import { batches, quoted, repeated, run } from '../storage/sql.js';
import { givenPositions, idOf, type Cells, type Key, type NamedCells } from './cells.js';
import { HeldRows } from './held-rows.js';
import { RowHashes } from './row-hashes.js';

export interface Relation {
  readonly child: TableAccess;
  readonly columns: readonly string[];
  readonly parent: TableAccess;
  readonly references: readonly string[];
  readonly onDelete: ReferenceSpec['onDelete'];
  readonly isFollowed: boolean;
}

const MOST_PARAMETERS = 30_000;

/** One of the user's tables, read and written by key. */
export class TableAccess {
  /** The name by which plans and watchers know it. */
  readonly name: string;
  readonly sqlName: string;
  readonly spec: TableSpec;
  /** It stores a model. Otherwise it is the user's own, and refers to a table that does. */
  readonly isModel: boolean;
  readonly columns: readonly ColumnSpec[];
  /** Positions of columns. */
  readonly key: readonly number[];
  readonly fed: readonly number[];
  readonly local: readonly number[];
  readonly parents: Relation[] = [];
  readonly children: Relation[] = [];
  readonly held: HeldRows;
  readonly hashes: RowHashes;
  /** The last long list had only new rows, as each page of a first sync has. */
  isFilling = false;
  readonly #dialect: Dialect;
  readonly #required: readonly number[];
  readonly #statements = new Map<string, string>();

  constructor(spec: TableSpec, dialect: Dialect) {
    const { name, schema, columns } = spec;
    const where = (test: (role: ColumnSpec['role']) => boolean): number[] =>
      columns.flatMap(({ role }, position) => (test(role) ? position : []));
    this.name = schema === undefined ? name : `${schema}.${name}`;
    this.sqlName = (schema === undefined ? '' : `${quoted(schema)}.`) + quoted(name);
    this.spec = spec;
    this.#dialect = dialect;
    this.isModel = spec.decode !== undefined;
    this.columns = columns;
    this.key = this.positions(spec.key);
    this.fed = where((role) => role === undefined || role === 'required');
    this.local = where((role) => role === 'local');
    this.#required = where((role) => role === 'required');
    this.held = new HeldRows(
      this.name,
      spec.references?.map((reference) => reference.columns) ?? [],
    );
    this.hashes = new RowHashes(this.name, this.fed, this.local);
  }

  positions(names: readonly string[]): number[] {
    return names.map((name) => this.columns.findIndex((column) => column.name === name));
  }

  /** The model's name for a column. */
  propertyAt(position: number): string {
    const { name, key = name } = this.columns[position] as ColumnSpec;
    return key;
  }

  isKey(columns: readonly string[]): boolean {
    return columns.join() === this.spec.key.join();
  }

  keyOf(cells: Cells, positions = this.key): Key {
    return positions.length === 1
      ? cells[positions[0] as number]
      : positions.map((at) => cells[at]);
  }

  isSameKey(left: Cells, right: Cells): boolean {
    for (const position of this.key) if (left[position] !== right[position]) return false;
    return true;
  }

  /** The parameters that write these columns of each row. */
  parameters(rows: readonly Cells[], positions: readonly number[]): unknown[] {
    const values = new Array<unknown>(rows.length * positions.length);
    let count = 0;
    for (const row of rows) {
      for (const at of positions) {
        const bind = this.columns[at]?.bind;
        values[count++] = bind ? bind(row[at] as never) : row[at];
      }
    }
    return values;
  }

  isInsertable(cells: Cells): boolean {
    return this.#required.every((position) => cells[position] !== undefined);
  }

  /** The stored form of a mapper's result. A mapper leaves a property out; it never gives `undefined`. */
  encode(model: NamedCells): Cells {
    const cells = new Array<unknown>(this.columns.length);
    for (let at = 0; at < cells.length; at++) {
      const { name, key = name, encode } = this.columns[at] as ColumnSpec;
      let value: unknown;
      if (Object.hasOwn(model, key)) {
        value = model[key];
        if (value === undefined) missing(key);
        if (encode) value = encode(value as never);
      }
      cells[at] = typeof value === 'boolean' ? this.#dialect.boolean(value) : value;
    }
    return cells;
  }

  /** Like the table's decoder, for a row that may lack columns. */
  decodeSome(cells: Cells): Record<string, unknown> {
    const entries = this.columns.flatMap(({ name, key = name, decode }, position) => {
      const stored = cells[position];
      return stored === undefined ? [] : [[key, decode ? decode(stored) : stored] as const];
    });
    return Object.fromEntries(entries);
  }

  toNamed(cells: Cells, withGenerated = false): NamedCells {
    const entries = this.columns.map(
      ({ name, role }, at) =>
        [name, role === 'generated' && !withGenerated ? undefined : cells[at]] as const,
    );
    return Object.fromEntries(entries.filter(([, cell]) => cell !== undefined));
  }

  toCells(named: NamedCells): Cells {
    return this.columns.map(({ name }) => (Object.hasOwn(named, name) ? named[name] : undefined));
  }

  /** Whole rows by the id of their key. */
  async byKey(session: Session, keys: readonly Key[]): Promise<Map<string, Cells>> {
    const rows = new Map<string, Cells>();
    for (const row of await this.select(session, this.spec.key, keys))
      rows.set(idOf(this.keyOf(row)), row);
    if (rows.size === 0) return rows;
    const absent = keys.filter((key) => !rows.has(idOf(key)));
    if (
      absent.length === 0 ||
      new Set(keys.map(idOf)).size - new Set(absent.map(idOf)).size === rows.size
    )
      return rows;
    // A collation has matched a key that is spelled another way.
    for (const key of absent) {
      const [row] = await this.select(session, this.spec.key, [key]);
      if (row) rows.set(idOf(key), row);
    }
    return rows;
  }

  /** The rows whose `columns` hold one of the keys. */
  select(session: Session, columns: readonly string[], keys: readonly Key[]): Promise<Cells[]> {
    return this.#where(session, 'SELECT', columns, keys);
  }

  async delete(session: Session, columns: readonly string[], keys: readonly Key[]): Promise<void> {
    await this.#where(session, 'DELETE', columns, keys);
  }

  get selectAll(): string {
    return `SELECT ${this.columns.map(({ name }) => quoted(name)).join(', ')} FROM ${this.sqlName}`;
  }

  /** Inserts or updates rows that all give the same columns. REPLACE would delete their children. */
  async upsert(session: Session, rows: readonly Cells[]): Promise<void> {
    const given = givenPositions(rows[0] ?? []);
    const most = Math.floor(MOST_PARAMETERS / given.length);
    // PostgreSQL checks foreign keys after each statement, so rows that refer to each other share one.
    const together =
      !this.#dialect.defersEveryForeignKey &&
      rows.length <= most &&
      this.parents.some(({ parent }) => parent === this);
    for (const batch of together ? [rows] : batches(rows, most)) {
      const sql = this.#cached(`${batch.length} ${given.join()}`, () => {
        const others = given.filter((at) => !this.key.includes(at)).map((at) => this.#nameAt(at));
        const action =
          others.length === 0
            ? 'NOTHING'
            : `UPDATE SET ${others.map((name) => `${name} = excluded.${name}`).join(', ')}`;
        return `${this.insertInto(given, batch.length)} ON CONFLICT (${this.spec.key.map(quoted).join(', ')}) DO ${action}`;
      });
      await run(session, sql, this.parameters(batch, given), [this.name]);
    }
  }

  /** Inserts those of the rows whose key is free, and counts them. All give the same columns. */
  async insertAbsent(session: Session, rows: readonly Cells[]): Promise<number> {
    const given = givenPositions(rows[0] ?? []);
    let count = 0;
    for (const batch of batches(rows, Math.floor(MOST_PARAMETERS / given.length))) {
      const sql = this.#cached(`INSERT ${batch.length} ${given.join()}`, () =>
        this.#dialect.placeholders(
          `${this.insertInto(given, batch.length)} ON CONFLICT (${this.spec.key.map(quoted).join(', ')}) DO NOTHING`,
        ),
      );
      const { changes } = await session.execute(
        { sql, writes: [this.name] },
        this.parameters(batch, given),
      );
      count += changes;
    }
    return count;
  }

  insertInto(given: readonly number[], count = 1, target = this.sqlName): string {
    const row = `(${repeated('?', given.length)})`;
    return `INSERT INTO ${target} (${given.map((at) => this.#nameAt(at)).join(', ')}) VALUES ${repeated(row, count)}`;
  }

  /** Sets the given columns of the row with that key. */
  async update(session: Session, cells: Cells): Promise<void> {
    const changed = givenPositions(cells).filter((position) => !this.key.includes(position));
    if (changed.length === 0) return;
    const equal = (positions: readonly number[]): string[] =>
      positions.map((at) => `${this.#nameAt(at)} = ?`);
    const sql = `UPDATE ${this.sqlName} SET ${equal(changed).join(', ')} WHERE ${equal(this.key).join(' AND ')}`;
    await run(session, sql, this.parameters([cells], [...changed, ...this.key]), [this.name]);
  }

  async #where(
    session: Session,
    verb: 'SELECT' | 'DELETE',
    columns: readonly string[],
    keys: readonly Key[],
  ): Promise<Cells[]> {
    const rows: Cells[] = [];
    for (const batch of batches(keys)) {
      const sql = this.#cached(`${verb} ${batch.length} ${columns.join()}`, () => {
        const names = columns.map(quoted);
        const condition =
          names.length === 1
            ? `${names.join()} IN (${repeated('?', batch.length)})`
            : repeated(
                `(${names.map((name) => `${name} = ?`).join(' AND ')})`,
                batch.length,
                ' OR ',
              );
        return `${verb === 'SELECT' ? this.selectAll : `DELETE FROM ${this.sqlName}`} WHERE ${condition}`;
      });
      const values = columns.length === 1 ? batch : batch.flat();
      for (const row of await run(session, sql, values, verb === 'DELETE' ? [this.name] : []))
        rows.push(row);
    }
    return rows;
  }

  #nameAt(position: number): string {
    return quoted(this.columns[position]?.name ?? '');
  }

  #cached(shape: string, make: () => string): string {
    let sql = this.#statements.get(shape);
    if (sql === undefined) this.#statements.set(shape, (sql = make()));
    return sql;
  }
}

/** The tables by name, in the order given, with their relations joined up. */
export function connectTables(
  specs: readonly TableSpec[],
  dialect: Dialect,
): Map<string, TableAccess> {
  const tables = new Map(
    specs.map((spec) => new TableAccess(spec, dialect)).map((table) => [table.name, table]),
  );
  for (const child of tables.values()) {
    for (const { table, columns, references, onDelete, isFollowed = false } of child.spec
      .references ?? []) {
      const parent = tables.get(table);
      if (parent === undefined) continue;
      const relation = { child, columns, parent, references, onDelete, isFollowed };
      child.parents.push(relation);
      parent.children.push(relation);
    }
  }
  return tables;
}
