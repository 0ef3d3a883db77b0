import { rulesOf } from '../../ir/dialects.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { positionFinder, type PositionFinder } from '../../ir/position-finder.js';
import type { Position, SourceFile } from '../../ir/source.js';
import { depthError } from './check-depth.js';
import { pastedWarning } from './pasted-text.js';
import { spanOf, type SourceStatement } from './source-statement.js';
import { tokenize, type DialectName, type Token } from './tokenize.js';

/** A label with its statement, or with the statements of its group. */
export interface LabelledQuery {
  readonly label: string;
  /** What follows the name in a comment label, such as `:one`. */
  readonly mark: string;
  readonly at: Position;
  /** The comments above the label. */
  readonly comments: readonly Token[];
  readonly start: number;
  readonly statements: readonly SourceStatement[];
}

export interface Script {
  readonly file: SourceFile;
  readonly unlabelled: readonly SourceStatement[];
  readonly queries: readonly LabelledQuery[];
  readonly diagnostics: readonly Diagnostic[];
}

const COMMENT_LABEL = /^((?:--|\/\*)\s*name\s*:\s*)([^\s:*]+)\s*(.*?)\s*(?:\*\/)?$/s;
const QUERY_VERBS = new Set(['SELECT', 'INSERT', 'UPDATE', 'DELETE', 'REPLACE', 'WITH', 'VALUES']);

/** Splits a file into statements, and pairs them with their labels. */
export function splitScript(file: SourceFile, dialect: DialectName = 'sqlite'): Script {
  return new Splitter(file, dialect).split();
}

type Label = Omit<LabelledQuery, 'statements'>;

class Splitter {
  readonly #file: SourceFile;
  readonly #dialect: DialectName;
  readonly #tokens: readonly Token[];
  readonly #locate: PositionFinder;
  readonly #imports = new Map<string, string>();
  readonly #unlabelled: SourceStatement[] = [];
  readonly #queries: LabelledQuery[] = [];
  readonly #diagnostics: Diagnostic[] = [];
  #index = 0;
  #comments: Token[] = [];
  /** The label that waits for a statement, or for its group to close. */
  #label: Label | undefined;
  #group: SourceStatement[] | undefined;

  constructor(file: SourceFile, dialect: DialectName) {
    this.#file = file;
    this.#dialect = dialect;
    this.#tokens = tokenize(file.text, dialect);
    this.#locate = positionFinder(file);
  }

  split(): Script {
    for (let token = this.#peek(); token !== undefined; token = this.#peek()) this.#step(token);
    this.#abandonLabel();
    // A database stops reading at a NUL character, which could silently cut off a statement's
    // WHERE.
    const nul = this.#file.text.indexOf('\0');
    if (nul !== -1) {
      const at = this.#locate(nul, 1);
      this.#diagnostics.push(
        errorAt('sql/syntax', 'SQL cannot hold a NUL character.', at, 'Remove it.'),
      );
    }
    return {
      file: this.#file,
      unlabelled: this.#unlabelled,
      queries: this.#queries,
      diagnostics: this.#diagnostics,
    };
  }

  #step(token: Token): void {
    const next = this.#peek(1)?.key;
    if (token.kind === 'comment') this.#readComment(token);
    else if (token.key === ';') this.#index++;
    else if (token.key === '}' && this.#group !== undefined) this.#closeGroup(this.#group);
    else if (token.kind === 'word' && (next === ':' || next === '{') && !this.#selectsParameter()) {
      this.#startLabel(token.text, '', token.start, token.start);
      if (next === '{') this.#group = [];
      this.#index += 2;
    } else if (token.key === 'IMPORT' && next !== 'FOREIGN') this.#readImport(token);
    else this.#readStatement();
  }

  #peek(ahead = 0): Token | undefined {
    return this.#tokens[this.#index + ahead];
  }

  /** The key of the first token, from `ahead` on, that is no comment. */
  #nextKey(ahead: number): string {
    while (this.#peek(ahead)?.kind === 'comment') ahead++;
    return this.#peek(ahead)?.key ?? '';
  }

  /** `SELECT :name` starts a statement, though `select:` is a label. */
  #selectsParameter(): boolean {
    const [word, colon, name] = [this.#peek(), this.#peek(1), this.#peek(2)];
    if (word?.key !== 'SELECT' || colon?.key !== ':') return false;
    return (
      !QUERY_VERBS.has(this.#nextKey(2)) && (word.end < colon.start || colon.end === name?.start)
    );
  }

  #readComment(token: Token): void {
    const [, lead = '', name, mark = ''] = COMMENT_LABEL.exec(token.text) ?? [];
    // Prose such as "name: what the user is called" may describe a table.
    const isProse = /^[^:]/.test(mark) && !QUERY_VERBS.has(this.#nextKey(1));
    if (name === undefined || isProse) this.#comments.push(token);
    else this.#startLabel(name, mark, token.start + lead.length, token.start);
    this.#index++;
  }

  #startLabel(label: string, mark: string, nameStart: number, start: number): void {
    this.#abandonLabel();
    const at = this.#locate(nameStart, label.length);
    this.#label = { label, mark, at, start, comments: this.#comments };
    this.#comments = [];
  }

  #abandonLabel(): void {
    if (this.#label === undefined) return;
    const { label, at } = this.#label;
    this.#diagnostics.push(
      this.#group === undefined || this.#peek()?.key === '}'
        ? errorAt('sql/empty-label', `\`${label}\` has no statement.`, at, 'Add one, or remove it.')
        : errorAt('sql/unclosed-group', `The group \`${label}\` never ends.`, at, 'Add a `}`.'),
    );
    this.#label = this.#group = undefined;
  }

  #closeGroup(statements: readonly SourceStatement[]): void {
    if (statements.length === 0) this.#abandonLabel();
    else this.#finishLabel(statements);
    this.#comments = [];
    this.#index++;
  }

  #finishLabel(statements: readonly SourceStatement[]): void {
    if (this.#label !== undefined) this.#queries.push({ ...this.#label, statements });
    this.#label = this.#group = undefined;
  }

  #readImport({ end }: Token): void {
    const path: string[] = [];
    do {
      path.push(this.#peek(1)?.text ?? '');
      this.#index += 2;
    } while (this.#peek()?.key === '.' && this.#peek(1) !== undefined);
    this.#imports.set(path.at(-1) ?? '', path.join('.'));
    this.#comments = this.#comments.filter(({ start }) => start > end);
  }

  #readStatement(): void {
    const tokens: Token[] = [];
    let depth = 0;
    let inBody = false;
    for (let token = this.#peek(); token !== undefined; token = this.#peek()) {
      if (tokens.length > 0 && this.#startsLabel(token, depth)) break;
      if (token.key === '}' && this.#group !== undefined) break;
      if (token.key === ';') {
        const closesBody = tokens.at(-1)?.key === 'END' && tokens.at(-2)?.key === ';';
        const isNested = depth > 0 && (rulesOf(this.#dialect).nestsStatements || inType(tokens));
        if (inBody ? closesBody : !isNested) break;
      }
      if (token.key === '(') depth++;
      else if (token.key === ')') depth--;
      else if (token.key === 'BEGIN') inBody ||= this.#opensBody(tokens);
      (token.kind === 'comment' ? this.#comments : tokens).push(token);
      this.#index++;
    }
    const statement: SourceStatement = {
      ...spanOf(tokens),
      file: this.#file,
      locate: this.#locate,
      tokens,
      comments: this.#comments,
      imports: this.#imports,
    };
    this.#comments = [];
    const pasted = pastedWarning(statement);
    if (pasted !== undefined) this.#diagnostics.push(pasted);
    const tooDeep = depthError(statement, this.#dialect);
    if (tooDeep !== undefined) {
      this.#diagnostics.push(tooDeep);
      if (this.#group === undefined) this.#label = undefined;
    } else if (this.#group !== undefined) this.#group.push(statement);
    else if (this.#label !== undefined) this.#finishLabel([statement]);
    else this.#unlabelled.push(statement);
  }

  /** A label ends the statement before it, even one that lacks its semicolon. */
  #startsLabel(token: Token, depth: number): boolean {
    if (token.kind === 'comment') {
      const mark = COMMENT_LABEL.exec(token.text)?.[3];
      if (mark === undefined) return false;
      return mark.startsWith(':') || (mark === '' && QUERY_VERBS.has(this.#nextKey(1)));
    }
    const next = this.#peek(1);
    if (token.kind !== 'word' || depth > 0 || this.#file.text[token.start - 1] !== '\n')
      return false;
    const isLabel = next?.key === '{' || (next?.key === ':' && next.start === token.end);
    return isLabel && QUERY_VERBS.has(this.#nextKey(2));
  }

  #opensBody(before: readonly Token[]): boolean {
    if (before[0]?.key !== 'CREATE') return false;
    return rulesOf(this.#dialect).bodyMark === 'ATOMIC'
      ? this.#nextKey(1) === 'ATOMIC'
      : before.slice(1, 3).some(({ key }) => key === 'TRIGGER');
  }
}

/** Whether a `{` is open, as in `Json<{ a: string; b: number }>`. */
function inType(tokens: readonly Token[]): boolean {
  const count = (key: string): number => tokens.filter((token) => token.key === key).length;
  return count('{') > count('}');
}
