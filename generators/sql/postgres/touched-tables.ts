import type { Node, RangeVar } from 'libpg-query';
import { compareText } from '../../ir/names.js';
import { codeTokens, type Token } from '../text/tokenize.js';
import { foldCase, isName, unquote } from '../text/tokens.js';
import type { Catalog } from './catalog.js';
import { bodiesOf, bodyOf, findAll, nameOf } from './nodes.js';
import { qualified, type StoredFunction, type StoredRelation } from './schema/stored-catalog.js';

const WRITES = [
  'InsertStmt',
  'UpdateStmt',
  'DeleteStmt',
  'MergeStmt',
  'RefreshMatViewStmt',
] as const;
const BEFORE_WRITTEN = /^(UPDATE|TRUNCATE|VIEW|CONCURRENTLY)$/;

/** The tables and functions that a piece of SQL names directly. */
interface Mentions {
  readonly reads: readonly StoredRelation[];
  readonly writes: readonly StoredRelation[];
  readonly calls: readonly StoredFunction[];
}

/** The name as PostgreSQL reads it: in lower case, unless it is quoted. */
export function exactName(token: Token): string {
  return token.kind === 'word' ? foldCase(token.text) : unquote(token);
}

/** Finds the tables that a statement reads and writes, through views, functions, triggers and keys. */
export class TouchedTables {
  readonly #catalog: Catalog;
  readonly #all: readonly StoredRelation[];
  readonly #mentions = new Map<string, Mentions>();
  readonly #affected = new Map<StoredRelation, readonly StoredRelation[]>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
    this.#all = [...catalog.relations.values()].filter(({ kind }) => kind !== 'composite');
  }

  of(statement: Node | undefined, sql: string): { reads: string[]; writes: string[] } {
    // The body of a DO is only text to the parser.
    const block = findAll(bodyOf(statement, 'DoStmt'), 'String')[0]?.sval;
    const own =
      statement && block === undefined ? this.#inTree(statement) : this.#inText(block ?? sql);
    const { reads, writes } = this.#throughReads(own);
    return { reads: this.#baseNames(reads), writes: this.#baseNames(this.#throughWrites(writes)) };
  }

  affectedBy(relation: StoredRelation): string[] {
    return this.#baseNames(this.#throughWrites([relation]));
  }

  /** Adds what the mentioned views, policies and functions mention, to any depth. */
  #throughReads(start: Mentions): Omit<Mentions, 'calls'> {
    const all = new Set([start]);
    for (const { reads, calls } of all) {
      for (const one of calls) all.add(this.#inFunction(one));
      for (const { kind, query, policies } of reads) {
        if (kind === 'view' && query !== null) all.add(this.#inView(query));
        for (const policy of policies) all.add(this.#inView(`SELECT ${policy}`));
      }
    }
    return {
      reads: [...all].flatMap(({ reads }) => reads),
      writes: [...all].flatMap(({ writes }) => writes),
    };
  }

  #throughWrites(start: readonly StoredRelation[]): StoredRelation[] {
    const all = new Set(start);
    for (const relation of all) for (const next of this.#nextAffected(relation)) all.add(next);
    return [...all];
  }

  #nextAffected(relation: StoredRelation): readonly StoredRelation[] {
    let next = this.#affected.get(relation);
    if (next === undefined) {
      const { schema, kind, query, parents, triggers, rules } = relation;
      const name = qualified(schema, relation.name);
      const calls = triggers.flatMap(({ calls }) => this.#catalog.functions.own(calls));
      const effects = [
        { reads: [], writes: [], calls },
        ...rules.map((rule) => this.#inText(rule)),
      ];
      next = [
        ...this.#all.filter(
          (other) =>
            other.parents.includes(name) ||
            parents.includes(qualified(other.schema, other.name)) ||
            other.foreignKeys.some(({ table, cascades }) => cascades && table === name),
        ),
        ...effects.flatMap((effect) => this.#throughReads(effect).writes),
        ...(kind === 'view' && query !== null ? this.#inView(query).reads : []),
      ];
      this.#affected.set(relation, next);
    }
    return next;
  }

  #inView(sql: string): Mentions {
    return this.#remembered(`view ${sql}`, () => {
      const [tree] = this.#catalog.parse(sql) ?? [];
      return tree ? this.#inTree(tree) : this.#inText(sql);
    });
  }

  /** Code in another language may touch anything. Only a volatile function can write. */
  #inFunction({ language, body, volatile }: StoredFunction): Mentions {
    return this.#remembered(`function ${language} ${volatile} ${body}`, () => {
      const anything = { reads: this.#all, writes: this.#all, calls: [] };
      const isReadable = language === 'sql' || language === 'plpgsql' || language === 'internal';
      const found = isReadable ? this.#inText(body ?? '') : anything;
      return volatile ? found : { ...found, writes: [] };
    });
  }

  #inTree(tree: Node): Mentions {
    const find = (tables: readonly (RangeVar | undefined)[]): StoredRelation[] =>
      tables.flatMap((one) => this.#catalog.find(one?.schemaname, one?.relname ?? '') ?? []);
    const written = find(
      WRITES.flatMap((kind) => findAll(tree, kind)).map(({ relation }) => relation),
    );
    const truncation = bodyOf(tree, 'TruncateStmt');
    const emptied = new Set(find(bodiesOf(truncation?.relations, 'RangeVar')));
    for (const { schema, name } of truncation?.behavior === 'DROP_CASCADE' ? emptied : []) {
      for (const other of this.#all) {
        if (other.foreignKeys.some(({ table }) => table === qualified(schema, name)))
          emptied.add(other);
      }
    }
    const called = [
      ...findAll(tree, 'FuncCall'),
      ...findAll(tree, 'CallStmt').map(({ funccall }) => funccall),
    ];
    return {
      reads: find(findAll(tree, 'RangeVar')),
      writes: [...written, ...emptied],
      calls: called.flatMap((one) => this.#catalog.functions.own(nameOf(one?.funcname))),
    };
  }

  /**
   * Scans unparsed code. Any name in it may be a table in any schema, and EXECUTE may touch every
   * table.
   */
  #inText(text: string): Mentions {
    const tokens = codeTokens(text, 'postgres').filter(
      ({ key }) => key !== 'ONLY' && key !== 'TABLE',
    );
    if (tokens.some(({ key }) => key === 'EXECUTE'))
      return { reads: this.#all, writes: this.#all, calls: [] };
    const found = {
      reads: [] as StoredRelation[],
      writes: [] as StoredRelation[],
      calls: [] as StoredFunction[],
    };
    let isTruncating = false;
    tokens.forEach((token, index) => {
      if (token.key === 'TRUNCATE' || token.key === ';') isTruncating = token.key !== ';';
      if (!isName(token)) return;
      const name = exactName(token);
      const lead = index - (tokens[index - 1]?.key === '.' ? 3 : 1);
      const isWritten =
        isTruncating ||
        BEFORE_WRITTEN.test(tokens[lead]?.key ?? '') ||
        /^(INSERT|MERGE|DELETE)$/.test(tokens[lead - 1]?.key ?? '');
      found[isWritten ? 'writes' : 'reads'].push(...this.#all.filter((one) => one.name === name));
      if (tokens[index + 1]?.key === '(') found.calls.push(...this.#catalog.functions.own(name));
    });
    return found;
  }

  /** A partition is reported under its parent table's name, since there may be hundreds. */
  #baseNames(relations: readonly StoredRelation[]): string[] {
    const nameOfWhole = ({ schema, name, internal, parents }: StoredRelation): string => {
      const parent = internal ? this.#catalog.relations.get(parents[0] ?? '') : undefined;
      return parent ? nameOfWhole(parent) : qualified(schema, name);
    };
    const names = relations.filter(({ kind }) => kind !== 'view').map(nameOfWhole);
    return [...new Set(names)].sort(compareText);
  }

  #remembered(key: string, find: () => Mentions): Mentions {
    const mentions = this.#mentions.get(key) ?? find();
    this.#mentions.set(key, mentions);
    return mentions;
  }
}
