import { applyEdits, type Edit } from '../../text/edited-text.js';
import { codeTokens } from '../../text/tokenize.js';
import { closingParen, foldCase, hasKeys, isName, quoteName, unquote } from '../../text/tokens.js';
import type { Engine, EngineError } from '../engine.js';
import { closestName } from '../../../diagnostics/did-you-mean.js';
import { COMMON_TYPE_NAMES } from '../types/type-map.js';

/**
 * How far to go for a statement that fails while an extension is missing. Where statements may come
 * in any order, each step is taken only once the one before it gets no further.
 */
export const LENIENCIES = ['none', 'stand in', 'skip'] as const;
export type Leniency = (typeof LENIENCIES)[number];

/** `skipped` is a statement that needs a missing extension. */
export type Outcome = EngineError | 'ran' | 'skipped';

const EXTENSION_TYPES: Readonly<Record<string, readonly string[]>> = {
  vector: ['vector', 'halfvec', 'sparsevec'],
  postgis: ['geometry', 'geography', 'box2d', 'box3d'],
  postgis_raster: ['raster'],
};
/** These concern the server or another database, and change nothing that a statement could see. */
const SERVER_ONLY = /^(CREATE|ALTER|DROP)\s+(DATABASE|TABLESPACE|SUBSCRIPTION|SYSTEM)\b/i;
const UNDEFINED_OBJECT = /^(42883|42704|3F000)$/;

/** Runs a schema's statements on PGlite, which has neither the real server's extensions nor its disks and locales. */
export class StandIns {
  readonly missingExtensions: string[] = [];
  /** The types that were taken to be a missing extension's, though Tenon does not know them. */
  readonly guessedTypes = new Set<string>();
  readonly #engine: Engine;
  readonly #types = new Set<string>();
  readonly #skippedNames = new Set<string>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  async run(sql: string, leniency: Leniency): Promise<Outcome> {
    if (SERVER_ONLY.test(sql)) return 'ran';
    let text = this.#withoutModifiers(sql);

    for (let error = await this.#engine.run(text); error; error = await this.#engine.run(text)) {
      if (error.code === '3D000') return 'ran';
      if (await this.#noteMissingExtension(text, error)) return 'skipped';
      if (this.#isMistyped(error)) return error;
      const mayStandIn = leniency !== 'none' && this.missingExtensions.length > 0;
      const next =
        withoutServerParts(text, error) ??
        (mayStandIn ? await this.#standIn(text, error) : undefined);
      if (next !== undefined) text = next;
      else if (leniency !== 'skip' || !this.#needsExtension(error))
        return text === sql ? error : { ...error, position: undefined };
      else {
        for (const token of codeTokens(sql, 'postgres').slice(1, 10).filter(isName))
          this.#skippedNames.add(foldCase(unquote(token)));
        return 'skipped';
      }
    }
    return 'ran';
  }

  async #noteMissingExtension(sql: string, { message }: EngineError): Promise<boolean> {
    const [, name, state] =
      /^extension "(.*)" (is not available|does not exist)/.exec(message) ?? [];
    if (name === undefined) return false;
    if (this.missingExtensions.includes(name)) return true;
    if (state === 'does not exist') return false;
    this.missingExtensions.push(name);
    const schema = /\bSCHEMA\s+("[^"]*"|\w+)/i.exec(sql)?.[1];
    for (const type of Object.hasOwn(EXTENSION_TYPES, name) ? (EXTENSION_TYPES[name] ?? []) : [])
      await this.#createType(type, schema);
    return true;
  }

  /** `intger` is no extension's type, though `ulid` is that of `pgx_ulid`. */
  #isMistyped({ message }: EngineError): boolean {
    const type = /^type "(\w+)" does not exist/.exec(message)?.[1];
    if (type === undefined || this.missingExtensions.some((name) => name.includes(type)))
      return false;
    return closestName(type, COMMON_TYPE_NAMES) !== undefined;
  }

  /** The driver gives any type that it does not know as text. */
  async #createType(name: string, schema: string | undefined): Promise<boolean> {
    if (schema !== undefined) await this.#engine.run(`CREATE SCHEMA IF NOT EXISTS ${schema}`);
    this.#types.add(name);
    return !(await this.#engine.run(
      `CREATE DOMAIN ${schema === undefined ? '' : `${schema}.`}${quoteName(name)} AS text`,
    ));
  }

  /** A table keeps its columns, though their types, defaults or checks are an extension's. */
  async #standIn(
    sql: string,
    { code, message, position }: EngineError,
  ): Promise<string | undefined> {
    if (!/^(CREATE|ALTER)\s+(UNLOGGED\s+)?TABLE\b/i.test(sql)) return undefined;
    const [, schema, type] =
      /^type "(?:([^"]*)\.)?([^".[]*)(?:\[\])?" does not exist/.exec(message) ?? [];
    if (type !== undefined) {
      if (!(await this.#createType(type, schema && quoteName(schema)))) return undefined;
      this.guessedTypes.add(type);
      return this.#withoutModifiers(sql);
    }
    const name =
      code === '42883' && position && /^function (?:\S*\.)?"?([^\s"(]+)/.exec(message)?.[1];
    const tokens = name && !/\bAS\s+SELECT\b/i.test(sql) ? codeTokens(sql, 'postgres') : [];
    const at = tokens.findIndex(
      (token, index) =>
        foldCase(unquote(token)) === foldCase(name || '') && hasKeys(tokens, index + 1, '('),
    );
    const [start, end] = [
      tokens[hasKeys(tokens, at - 1, '.') ? at - 2 : at]?.start,
      tokens[closingParen(tokens, at + 1)]?.end,
    ];
    return start === undefined || end === undefined
      ? undefined
      : applyEdits(sql, [{ start, end, text: 'NULL' }]).text;
  }

  /** A stand-in takes no modifier, as `vector(1536)` has. */
  #withoutModifiers(sql: string): string {
    if (this.#types.size === 0) return sql;
    const tokens = codeTokens(sql, 'postgres');
    const edits = tokens.flatMap((token, index): Edit[] => {
      const isType =
        isName(token) &&
        this.#types.has(foldCase(unquote(token))) &&
        hasKeys(tokens, index + 1, '(');
      const inner = isType ? tokens.slice(index + 2, closingParen(tokens, index + 1) + 1) : [];
      // A table may be called `geography` too, and its columns come with types.
      if (
        !isType ||
        inner.length > 4 ||
        /^(TABLE|INTO|ON|REFERENCES|EXISTS)$/.test(tokens[index - 1]?.key ?? '')
      )
        return [];
      const end = inner.at(-1)?.end ?? token.end;
      return [{ start: token.end, end, text: ' '.repeat(end - token.end) }];
    });
    return applyEdits(sql, edits).text;
  }

  #needsExtension({ code, message }: EngineError): boolean {
    if (this.missingExtensions.length === 0) return false;
    if (UNDEFINED_OBJECT.test(code)) return true;
    const [, schema, name = ''] = /^relation "(?:(.*)\.)?(.*)" does not exist/.exec(message) ?? [];
    const isExtensions =
      (schema ?? 'public') !== 'public' ||
      name === 'spatial_ref_sys' ||
      this.missingExtensions.some((one) => name.startsWith(one));
    return code === '42P01' && (isExtensions || this.#skippedNames.has(foldCase(name)));
  }
}

/** The statement without the tablespace or the locale that it fails for. */
function withoutServerParts(sql: string, { message }: EngineError): string | undefined {
  let text = sql;
  if (/^tablespace ".*" does not exist|"default_tablespace"/.test(message)) {
    text = /^SET\b/i.test(sql)
      ? 'SELECT'
      : sql.replace(/\bTABLESPACE\s+("[^"]*"|\w+)/gi, 'TABLESPACE pg_default');
  } else if (!message.includes('already exists') && !message.startsWith('schema')) {
    text = sql.replace(
      /^(CREATE\s+COLLATION\s+(?:IF\s+NOT\s+EXISTS\s+)?(?:"[^"]*"|[\w.])+)\s*\([^]*/i,
      '$1 FROM "C"',
    );
  }
  return text === sql ? undefined : text;
}
