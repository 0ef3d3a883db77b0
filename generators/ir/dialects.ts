import type { DatabaseIr } from './database.js';

/** How the SQL of the two databases differs. What needs an engine is in `SqlBackend`. */
export interface DialectRules {
  /** The name under which the database keeps an identifier that is not quoted. */
  storedName(word: string): string;
  /** Whether a table is in a schema, and its name is found by a search path. */
  readonly hasSchemas: boolean;
  /** If true, square brackets index and slice an array. If false, a list is bound as JSON. */
  readonly hasArrays: boolean;
  /** If false, a boolean is stored as a number, and an integer may be read as either type. */
  readonly hasStrictTypes: boolean;
  /** Whether a colon may follow a string, as in `JSON_OBJECT('a': 1)`. */
  readonly hasJsonKeys: boolean;
  /** Whether text in double quotes is a string where it names nothing. */
  readonly hasDoubleQuotedStrings: boolean;
  /** Whether parentheses may hold several statements, as a rule's actions do. */
  readonly nestsStatements: boolean;
  /** What shows that a `BEGIN` opens a body: the `ATOMIC` after it, or the `TRIGGER` before it. */
  readonly bodyMark: 'ATOMIC' | 'TRIGGER';
  /** What comes before the rows in `(a, b) IN (…)`. */
  readonly rowListPrefix: string;
  /** Whether each migration runs in the transaction that its own tool would give it. */
  readonly migratesInStages: boolean;
  /** Whether the engine refuses a long chain of operators or UNIONs before it runs out of stack. */
  readonly limitsChains: boolean;
}

const RULES: Readonly<Record<DatabaseIr['dialect'], DialectRules>> = {
  sqlite: {
    storedName: (word) => word,
    hasSchemas: false,
    hasArrays: false,
    hasStrictTypes: false,
    hasJsonKeys: false,
    hasDoubleQuotedStrings: true,
    nestsStatements: false,
    bodyMark: 'TRIGGER',
    rowListPrefix: 'VALUES ',
    migratesInStages: false,
    limitsChains: true,
  },
  postgres: {
    storedName: (word) => word.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
    hasSchemas: true,
    hasArrays: true,
    hasStrictTypes: true,
    hasJsonKeys: true,
    hasDoubleQuotedStrings: false,
    nestsStatements: true,
    bodyMark: 'ATOMIC',
    rowListPrefix: '',
    migratesInStages: true,
    limitsChains: false,
  },
};

export function rulesOf(dialect: DatabaseIr['dialect'] = 'sqlite'): DialectRules {
  return RULES[dialect];
}
