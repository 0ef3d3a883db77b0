import { warningAt } from '../../diagnostics/diagnostic.js';
import type { Embed, Query, ResultColumn } from '../../ir/database.js';
import type { Position } from '../../ir/source.js';
import type { Output } from '../infer/scope.js';
import type { Examined, Report } from '../schema-database.js';
import type { Overrides } from './overrides.js';
import { uniqueKeys, type WantedKey } from './row-keys.js';

interface Context {
  readonly overrides: Overrides;
  readonly camelCase: boolean;
  readonly at: Position;
  readonly report: Report;
}

/** A key of the row: one column, or the columns of an `sqlc.embed`. */
interface Field extends WantedKey {
  readonly outputs: Output[];
  readonly embed?: Examined['embeds'][number];
}

/** Names the result columns, nests those of `sqlc.embed`, and applies overrides. */
export function buildColumns(
  outputs: readonly Output[],
  macros: Examined['embeds'],
  context: Context,
): Pick<Query, 'columns' | 'embeds'> {
  const fields: Field[] = [];
  outputs.forEach((output, index) => {
    const embed = macros.find(({ start }) => start === output.star?.start);
    const last = fields.at(-1);
    if (embed === undefined) fields.push({ ...wantedKey(output, index), outputs: [output] });
    else if (last?.embed === embed) last.outputs.push(output);
    else fields.push({ name: embed.key, outputs: [output], embed });
  });

  const columns: ResultColumn[] = [];
  const embeds: Embed[] = [];
  const keys = uniqueKeys(fields, context.camelCase);
  fields.forEach((field, index) => {
    const key = keys[index] ?? '';
    if (field.embed === undefined) {
      columns.push(...field.outputs.map((output) => column(key, output, context)));
    } else {
      const nested = nest(key, field.outputs, context);
      embeds.push(
        nested.witness === -1 ? { key } : { key, witness: columns.length + nested.witness },
      );
      columns.push(...nested.columns);
    }
  });
  return embeds.length === 0 ? { columns } : { columns, embeds };
}

function wantedKey({ name, unnamed, aliased }: Output, index: number): WantedKey {
  return { name: unnamed ? (unnamed.suggestedKey ?? `column${index + 1}`) : name, chosen: aliased };
}

function nest(
  embed: string,
  outputs: readonly Output[],
  context: Context,
): { columns: ResultColumn[]; witness: number } {
  const present = outputs.map((output) => ({
    ...output,
    value: output.star?.present() ?? output.value,
  }));
  const isOptional = outputs.some(({ star }) => star?.optional);
  const witness = isOptional ? present.findIndex(({ value }) => !value.nullable) : -1;
  if (isOptional && witness === -1) {
    const message = `Every column of \`${embed}\` may be NULL, so a missing row comes as a row of nulls.`;
    const hint = 'Join on one of its columns with `=`, or give it a NOT NULL column.';
    context.report(warningAt('sql/cannot-infer', message, context.at, hint));
  }
  const keys = uniqueKeys(outputs.map(wantedKey), context.camelCase);
  const columns = present.map((output, index) => {
    const key = keys[index] ?? '';
    return { ...column(`${embed}.${key}`, output, context), key, embed };
  });
  return { columns, witness };
}

function column(key: string, { value }: Output, { overrides, at, report }: Context): ResultColumn {
  const override = overrides.of('column', key, value.type);
  if (override === undefined && value.unknownCause !== undefined && value.type.kind === 'unknown') {
    const message = `Tenon cannot follow ${value.unknownCause}, so the column \`${key}\` may hold any value.`;
    const hint = `Give it a type in a comment above the statement, such as \`-- @column ${key}: string | null\`.`;
    report(warningAt('sql/cannot-infer', message, at, hint));
  }
  const { type, nullable } = override ?? value;
  return { key, type, nullable };
}
