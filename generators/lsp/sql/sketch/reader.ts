import { rulesOf } from '../../../ir/dialects.js';
import type {
  ColumnReference,
  Expr,
  From,
  Origin,
  QueryNode,
  TableReference,
} from '../../../sql/infer/query-tree.js';
import { placeOf, type SourceStatement } from '../../../sql/text/source-statement.js';
import type { DialectName, Token } from '../../../sql/text/tokenize.js';
import { hasKeys, isName, unquote } from '../../../sql/text/tokens.js';

/**
 * A statement as a query tree that keeps only its names, read from its tokens so that it need not
 * be finished or valid. Inference then resolves those names by the rules that it has for real trees.
 */
export interface Sketch {
  readonly trees: QueryNode[];
  readonly columns: Map<ColumnReference, ColumnMention>;
  readonly tables: TableMention[];
  /** The alias of each table or subquery that has one. */
  readonly aliases: Map<From, Token>;
  /** The names that the statement gives to result columns, with the expression if it has one. */
  readonly outputs: { readonly token: Token; readonly value?: Expr }[];
}

export interface ColumnMention {
  /** The `*` of `book.*` counts, for the sake of its qualifier. */
  readonly token: Token;
  readonly qualifier?: Token | undefined;
  /** The keyword of the clause that it is in. It is empty in a list that takes only columns. */
  readonly clause: string;
}

export interface TableMention {
  readonly token: Token;
  readonly node: TableReference;
  /** The names of the common tables that can be seen from here, the innermost last. */
  readonly commonTables: readonly Token[];
  /** Set where the statement itself gives the name. */
  readonly declares?: true;
}

export function keywords(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

const JOIN_WORDS = keywords('LEFT RIGHT FULL INNER CROSS NATURAL');
const CLAUSES =
  keywords(`FROM WHERE GROUP HAVING ORDER LIMIT UNION INTERSECT EXCEPT RETURNING ON USING
  JOIN SET DO SELECT VALUES INSERT UPDATE DELETE CREATE ALTER DROP INTO`);
/** They can also be columns' names, so they start a clause only after a value. */
const LOOSE_CLAUSES = keywords('WINDOW OFFSET FETCH FOR BEGIN');

/** A place in a statement's tokens, and the sketch so far. */
export class Reader {
  readonly sketch: Sketch = {
    trees: [],
    columns: new Map(),
    tables: [],
    aliases: new Map(),
    outputs: [],
  };
  readonly dialect: DialectName;
  readonly tokens: readonly Token[];
  readonly hasOpenParenthesis: boolean;
  /** Reads a nested query. The grammar is recursive, and this spares its files importing each other. */
  readonly query: () => QueryNode;
  readonly #statement: SourceStatement;
  index = 0;
  clause = '';
  commonTables: readonly Token[] = [];

  constructor(
    statement: SourceStatement,
    dialect: DialectName,
    query: (reader: Reader) => QueryNode,
  ) {
    const count = (key: string): number => this.tokens.filter((one) => one.key === key).length;
    this.#statement = statement;
    this.dialect = dialect;
    this.tokens = statement.tokens;
    this.hasOpenParenthesis = count('(') > count(')');
    this.query = () => {
      const { clause, commonTables } = this;
      const node = query(this);
      Object.assign(this, { clause, commonTables });
      return node;
    };
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  key(ahead = 0): string {
    return this.peek(ahead)?.key ?? '';
  }

  /** Passes these keywords if they come next. */
  take(...keys: string[]): boolean {
    const isNext = hasKeys(this.tokens, this.index, ...keys);
    if (isNext) this.index += keys.length;
    return isNext;
  }

  get isAtEnd(): boolean {
    return this.peek() === undefined || this.key() === ')' || this.key() === ';';
  }

  startsClause(isAfterValue: boolean): boolean {
    const key = this.key();
    if (key === 'FROM') return !(this.key(-1) === 'DISTINCT' && /^(IS|NOT)$/.test(this.key(-2)));
    if (key === 'GROUP') return this.key(-1) !== 'WITHIN';
    if (JOIN_WORDS.has(key)) return this.key(1) !== '(';
    return CLAUSES.has(key) || (isAfterValue && LOOSE_CLAUSES.has(key));
  }

  /** Takes a name, unless it is a keyword that shows the name to be missing. */
  takeName(): Token | undefined {
    const token = this.peek();
    const followsDot = this.key(-1) === '.' && this.peek(-1)?.end === token?.start;
    if (!isName(token) || (!followsDot && this.startsClause(false))) return undefined;
    this.index++;
    return token;
  }

  /** Takes `a`, `a.b` and so on. A dot at the end is passed over. */
  takeDottedName(): Token[] {
    const parts: Token[] = [];
    for (let part = this.takeName(); part; part = this.take('.') ? this.takeName() : undefined) {
      parts.push(part);
    }
    return parts;
  }

  /** Takes `(a, b)`, passing over what follows each name, such as a type. */
  takeNameList(): Token[] {
    const names: Token[] = [];
    if (!this.take('(')) return names;
    do {
      names.push(...[this.takeName() ?? []].flat());
      while (!this.isAtEnd && this.key() !== ',' && !this.startsClause(false)) this.index++;
    } while (this.take(','));
    this.take(')');
    return names;
  }

  nameOf(token: Token): string {
    return token.kind === 'word' ? rulesOf(this.dialect).storedName(token.text) : unquote(token);
  }

  column(token: Token, qualifier?: Token, clause = this.clause): ColumnReference {
    const table = qualifier && this.nameOf(qualifier);
    const node = { kind: 'column', name: this.nameOf(token), table } as const;
    this.sketch.columns.set(node, { token, qualifier, clause });
    return node;
  }

  /** Notes a name that the statement gives to a result column. */
  output(token: Token, value?: Expr): Origin {
    this.sketch.outputs.push({ token, ...(value && { value }) });
    return { name: this.nameOf(token), at: placeOf(this.#statement, token) };
  }

  /** Adds a tree in which the expressions see only this table. */
  within({ name, schema }: TableReference, exprs: readonly Expr[]): void {
    const from = { kind: 'table', name, schema } as const;
    this.sketch.trees.push({ kind: 'select', items: [], from, where: holding(exprs) });
  }
}

/** An expression of which only the names and subqueries in it are known. */
export function holding(operands: readonly Expr[]): Expr {
  return { kind: 'opaque', what: 'an unfinished statement', operands };
}
