export type DialectName = 'sqlite' | 'postgres';

export interface Token {
  /** `quoted` is a name in quotes or brackets. A `variable` is `?`, `?1`, `$x` or `@x`. */
  readonly kind: (typeof KINDS)[number];
  readonly text: string;
  /** A word in upper case, or a symbol; empty for the rest. For matching syntax. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const KINDS = ['comment', 'string', 'quoted', 'number', 'variable', 'word', 'symbol'] as const;
const LETTER = 'A-Za-z_\\u0080-\\uffff';
const NUMBER = /0[xX][\da-fA-F_]+|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d+)?/.source;
const WORD = `[${LETTER}][${LETTER}\\d$]*`;

// Unclosed quotes and comments run to the end of the text; the database then names the error.
const PATTERNS: Record<DialectName, RegExp> = {
  sqlite: anyOf({
    comment: /--[^\n]*|\/\*[^]*?(?:\*\/|$)/.source,
    string: /[xX]?'[^']*(?:''[^']*)*'?/.source,
    quoted: /"[^"]*(?:""[^"]*)*"?|`[^`]*(?:``[^`]*)*`?|\[[^\]]*\]/.source,
    number: NUMBER,
    variable: `\\?\\d*|[$@#][${LETTER}\\d][${LETTER}\\d$]*`,
    word: WORD,
    symbol: /[^ \t\n\r\f]/.source,
  }),
  postgres: anyOf({
    // pg_dump writes a few commands that are only for psql.
    comment: /(?:--|\\(?:(?:un)?restrict|connect|encoding) )[^\n]*|\/\*/.source,
    string: [
      /[eE]'[^'\\]*(?:(?:''|\\[^])[^'\\]*)*'?|'[^']*(?:''[^']*)*'?/.source,
      `\\$(?<tag>(?:[${LETTER}][${LETTER}\\d]*)?)\\$[^]*?(?:\\$\\k<tag>\\$|$)`,
    ].join('|'),
    quoted: /"[^"]*(?:""[^"]*)*"?/.source,
    number: NUMBER,
    variable: `\\$\\d+|(?<![<@])@${WORD}`,
    word: WORD,
    symbol: /::|:=|[^ \t\n\r\f]/.source,
  }),
};

/** Splits SQL into tokens, comments included. It never fails. A colon is a symbol of its own. */
export function tokenize(text: string, dialect: DialectName = 'sqlite'): Token[] {
  const pattern = new RegExp(PATTERNS[dialect]);
  const tokens: Token[] = [];
  for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
    const { groups = {}, index: start } = match;
    const kind = KINDS.find((name) => groups[name] !== undefined) ?? 'symbol';
    if (match[0] === '/*') pattern.lastIndex = endOfNestedComment(text, start);
    const end = pattern.lastIndex;
    const own = text.slice(start, end);
    const key = kind === 'word' || kind === 'symbol' ? own.toUpperCase() : '';
    tokens.push({ kind, text: own, key, start, end });
  }
  return tokens;
}

/** The tokens that the database sees. */
export function codeTokens(text: string, dialect: DialectName = 'sqlite'): Token[] {
  return tokenize(text, dialect).filter(({ kind }) => kind !== 'comment');
}

function anyOf(patterns: Record<Token['kind'], string>): RegExp {
  return new RegExp(KINDS.map((kind) => `(?<${kind}>${patterns[kind]})`).join('|'), 'g');
}

function endOfNestedComment(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark !== null; mark = marks.exec(text)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}
