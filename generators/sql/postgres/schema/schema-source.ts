import type { SchemaInput } from '../../schema-database.js';
import { readDefinition } from '../../text/definition.js';
import { commentsAbove, described } from '../../text/description.js';
import { allStatements, plainText } from '../../text/plain-statements.js';
import { placeOf, type SourceStatement } from '../../text/source-statement.js';
import { isName } from '../../text/tokens.js';
import { declareColumn, type Declared, type DeclaredColumn } from '../../types/declarations.js';
import type { Batch, LoadedSchema, Step } from './load-schema.js';
import type { StoredColumn, StoredRelation } from './stored-catalog.js';
import { exactName } from '../touched-tables.js';
import { SUPABASE } from './supabase.js';

/** The statements that build the schema, and what PostgreSQL is given for each. */
export interface SchemaSource {
  /** Indexed like the steps of all batches. */
  readonly statements: readonly SourceStatement[];
  readonly batches: readonly Batch[];
}

export function schemaSource({
  external,
  migrations,
  definitions,
  seeds,
}: SchemaInput): SchemaSource {
  const replayed = (migrations?.scripts ?? []).map((script, index) => {
    const runs = new Set(migrations?.ir[index]?.statements.map(({ sql }) => sql));
    return allStatements(script, 'postgres').filter((one) =>
      runs.has(plainText(one, 'postgres').text),
    );
  });
  const groups = [external, ...replayed, definitions, seeds];
  return {
    statements: groups.flat(),
    batches: groups.map((group, index) => ({
      steps: group.map(toStep),
      anyOrder: index === 0 || index > replayed.length,
      isExternal: index === 0,
    })),
  };
}

function toStep(statement: SourceStatement): Step {
  const { verb, object, target } = readDefinition(statement.tokens) ?? {};
  const sql = plainText(statement, 'postgres').text;
  if (!target || verb === 'DROP' || (object !== 'TABLE' && object !== 'VIEW')) return { sql };
  const name = statement.tokens.slice(
    target.next - (target.schema === undefined ? 1 : 3),
    target.next,
  );
  return { sql, target: name.map(({ text }) => text).join('') };
}

/**
 * Finds where each table and column was declared. Renames do not matter, because they are tracked
 * by OID.
 */
export class Origins {
  readonly #statements: readonly SourceStatement[];
  readonly #origins: LoadedSchema['origins'];

  constructor({ statements }: SchemaSource, { origins }: LoadedSchema) {
    this.#statements = statements;
    this.#origins = origins;
  }

  table({ oid, name }: StoredRelation): Declared | undefined {
    const own = this.#statements[this.#origins[oid]?.[0] ?? -1];
    // A platform's tables can be queried, but are not the app's, and get no row types.
    if (own?.file === SUPABASE) return undefined;
    // A function or a DO block may have made it.
    const statement =
      own ??
      this.#statements.findLast(({ file, start, end }) =>
        file.text.slice(start, end).includes(name),
      ) ??
      this.#statements.at(-1);
    if (statement === undefined) return undefined;
    const { file, comments, start, tokens } = statement;
    const about = own && described(commentsAbove(file.text, comments, start));
    return { at: placeOf(statement, readDefinition(tokens)?.target.token), statement, ...about };
  }

  column({ oid }: StoredRelation, { number }: StoredColumn): DeclaredColumn | undefined {
    const [step = -1, name] = this.#origins[`${oid}.${number}`] ?? [];
    const statement = this.#statements[step];
    const columns = statement && readDefinition(statement.tokens)?.columns;
    const definition = columns?.find(
      (column) => isName(column.name) && exactName(column.name) === name,
    );
    return statement && definition && declareColumn(definition, statement);
  }
}
