import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { TypedValue, ValueType } from '../../ir/database.js';
import type { Position } from '../../ir/source.js';
import type { Report } from '../schema-database.js';
import { commentLines, DIRECTIVE } from '../text/description.js';
import type { LabelledQuery } from '../text/split-script.js';
import {
  resolveBesideInferred,
  TypeMismatch,
  type GivenTypeResolver,
} from '../types/resolve-type.js';
import { keyOf } from './row-keys.js';
import { parseType } from '../types/type-syntax.js';

type Target = 'param' | 'column';

interface Override {
  readonly target: string;
  readonly key: string;
  readonly type: string;
  readonly keyAt: Position;
  readonly typeAt: Position;
  used: boolean;
}

/** The `@param name: Type` and `@column name: Type` comments of one label. */
export class Overrides {
  readonly #overrides: Override[] = [];
  readonly #keys: Record<Target, string[]> = { param: [], column: [] };
  readonly #query: LabelledQuery;
  readonly #options: SqlOptions;
  readonly #report: Report;
  readonly #resolve: GivenTypeResolver;

  constructor(
    query: LabelledQuery,
    options: SqlOptions,
    report: Report,
    resolve = resolveBesideInferred,
  ) {
    this.#resolve = resolve;
    this.#query = query;
    this.#options = options;
    this.#report = report;
    const [first] = query.statements;
    const comments = [query, ...query.statements].flatMap((part) => part.comments);
    for (const { text, start } of comments.flatMap(commentLines)) {
      const [, target, name = '', type = ''] = DIRECTIVE.exec(text) ?? [];
      if (target === undefined && first && looksLikeOverride(text)) {
        const message = `This comment is not read as \`@param\` or \`@column\`, so it changes no type.`;
        const hint = 'Write it as `-- @column name: Type` or `-- @param name: Type`.';
        report(
          warningAt('sql/malformed-override', message, first.locate(start, text.length), hint),
        );
      }
      if (target === undefined || first === undefined) continue;
      const keyAt = first.locate(start + text.indexOf(name, target.length + 1), name.length);
      const typeAt = first.locate(start + text.length - type.length, type.length);
      this.#overrides.push({
        target,
        key: name.replace(/^"(.*)"$/, '$1'),
        type,
        keyAt,
        typeAt,
        used: false,
      });
    }
  }

  /** The type that the user gave to the key, if any. */
  of(target: Target, key: string, inferred: ValueType, isList = false): TypedValue | undefined {
    this.#keys[target].push(key);
    const { types, camelCase } = this.#options;
    const matches = this.#overrides.filter(
      (one) => one.target === target && [one.key, keyOf(one.key, camelCase)].includes(key),
    );
    for (const match of matches) match.used = true;
    const override = matches.at(-1);
    if (override === undefined) return undefined;
    const text = isList
      ? override.type.replace(/^(?:readonly )?\(?(.*?)\)?\[\]$/, '$1')
      : override.type;
    const imports = this.#query.statements[0]?.imports ?? new Map();
    const typed = this.#resolve(text, inferred, { types, imports });
    if (!(typed instanceof Error)) return typed;
    const code = typed instanceof TypeMismatch ? 'sql/type-mismatch' : 'sql/unknown-type';
    this.#report(errorAt(code, typed.message, override.typeAt, typed.hint));
    return undefined;
  }

  /** Reports the overrides that match no parameter or column. */
  finish(): void {
    for (const override of this.#overrides.filter(({ used }) => !used)) {
      const { target, key, keyAt } = override;
      const [noun, keys] =
        target === 'param' ? ['parameter', this.#keys.param] : ['column', this.#keys.column];
      const hint =
        didYouMean(key, keys) ?? `It has ${keys.map((one) => `\`${one}\``).join(', ') || 'none'}.`;
      const message = `\`${this.#query.label}\` has no ${noun} \`${key}\`.`;
      this.#report(errorAt('sql/unknown-override', message, keyAt, hint));
    }
  }
}

/** Whether a comment has the words of an override but not its form. KDoc's `@param id the key` is prose. */
function looksLikeOverride(text: string): boolean {
  const [, word = '', rest = ''] =
    /^@(col\w*|par\w*)\b:?\s*[^\s:=]+\s*[:=]?\s*(.*)$/i.exec(text) ?? [];
  const isType =
    parseType(rest) !== undefined &&
    /^[A-Z'"{]|[<|[]|^(string|number|boolean|bigint|unknown)$/.test(rest);
  return word === 'column' || isType;
}
