import { Kind, parse, type FragmentDefinitionNode } from 'graphql';
import { tableName } from '../../ir/database.js';
import { caseless } from '../../ir/names.js';
import { inStyleOf } from '../edit/draft.js';
import { withColumn, withoutColumn } from '../edit/sql-editor.js';
import { sqlName } from '../guess/sql-name.js';
import { selectionOf } from '../layer/graphql-documents.js';
import { fieldColumn, type Target } from '../layer/table.js';
import type { Entity } from '../resources/entities.js';
import type { GraphqlSource } from '../resources/graphql-resources.js';
import { ruleKey, sourceOf, type StoredModel } from './existing-tables.js';
import type { EntityRecord } from './record.js';
import type { SchemaChange } from './schema-files.js';
import type { Workspace } from './workspace.js';

export interface FieldChanges {
  readonly notes: readonly string[];
  readonly schema: readonly SchemaChange[];
  /** The config's keys that name a lost field. */
  readonly removed: readonly (readonly string[])[];
}

export function fieldNames(entity: Entity, { isSelected }: Target): string[] {
  return entity.shape.fields.filter((field) => isSelected(entity, field)).map(({ key }) => key);
}

/** Drafts a column for each field that a type has gained since the record, and drops those of lost ones. */
export function followChanges(
  entity: Entity,
  model: StoredModel,
  record: EntityRecord,
  target: Target,
  graphql: GraphqlSource | undefined,
  workspace: Workspace,
): FieldChanges {
  const { dialect } = target.sql;
  const { table } = model;
  const now = fieldNames(entity, target);
  const gained = entity.shape.fields.filter(
    ({ key }) => now.includes(key) && !record.fields.includes(key),
  );
  const lost = record.fields.filter((key) =>
    entity.shape.fields.every((field) => field.key !== key),
  );
  const alter = `ALTER TABLE ${tableName(table)
    .split('.')
    .map((part) => sqlName(part, dialect))
    .join('.')}`;
  const [notes, schema, removed]: [string[], SchemaChange[], string[][]] = [[], [], []];

  for (const key of lost) {
    const columns = table.columns.filter(
      ({ name }) => sourceOf(model, name, record.fields).split('.')[0] === key,
    );
    // A field that only changed its case style still feeds its column.
    const dropped = columns.filter(
      ({ name }) =>
        !now.some((own) => caseless(own) === caseless(name) && caseless(own) === caseless(key)),
    );
    notes.push(
      `${entity.type} lost ${key}${dropped.length > 0 ? `: dropping ${dropped.map(({ name }) => `${table.name}.${name}`).join(', ')}` : ''}.`,
    );
    for (const { name } of dropped) {
      const rule = ruleKey(model, name);
      if (rule !== undefined) removed.push(['models', model.name, 'fields', rule]);
      const note = {
        kind: 'drops-data',
        text: `The API no longer has \`${entity.type}.${key}\`.`,
      } as const;
      schema.push({
        title: `drop ${name}`,
        step: { statements: [`${alter} DROP COLUMN ${sqlName(name, dialect)}`], notes: [note] },
        edit: { at: table.at, apply: (text) => withoutColumn(text, table.at, name, dialect) },
      });
    }
  }
  for (const field of gained) {
    const column = fieldColumn(entity, field, target);
    const isThere = table.columns.some(
      ({ name }) =>
        caseless(name) === caseless(field.key) || sourceOf(model, name, now) === field.key,
    );
    notes.push(
      `${entity.type} gained ${field.key}${column && !isThere ? `: adding ${table.name}.${column.name}` : ''}.`,
    );
    if (column === undefined || isThere) continue;
    // It allows null, since the rows that are stored have no value for it yet.
    const definition = `${sqlName(column.name, dialect)} ${column.type}`;
    schema.push({
      title: `add ${column.name}`,
      step: { statements: [`${alter} ADD COLUMN ${definition}`] },
      edit: { at: table.at, apply: (text) => withColumn(text, table.at, definition, dialect) },
    });
  }
  const text = record.fragment && workspace.read(record.fragment.path);
  if (graphql && record.fragment && text !== undefined && gained.length + lost.length > 0) {
    const added = gained.flatMap(({ key }) => selectionOf(graphql.schema, entity.type, key) ?? []);
    workspace.write(record.fragment.path, withFields(text, record.fragment.name, added, lost));
  }
  return { notes, schema, removed };
}

function withFields(
  text: string,
  name: string,
  added: readonly string[],
  lost: readonly string[],
): string {
  const { selections = [], loc } = findFragment(text, name)?.selectionSet ?? {};
  if (loc === undefined) return text;
  const end = text.slice(0, loc.end - 1).trimEnd().length;
  const lines = added.map((own) => `\n${own}`.replaceAll('\n', '\n  ')).join('');
  return selections.reduceRight(
    (rest, own) =>
      own.kind === Kind.FIELD && own.loc && lost.includes(own.name.value)
        ? rest.slice(0, own.loc.start).replace(/(\r?\n)?[ \t]*$/, '') + rest.slice(own.loc.end)
        : rest,
    text.slice(0, end) + inStyleOf(text, lines) + text.slice(end),
  );
}

function findFragment(text: string, name: string): FragmentDefinitionNode | undefined {
  try {
    return parse(text)
      .definitions.filter((own) => own.kind === Kind.FRAGMENT_DEFINITION)
      .find((own) => own.name.value === name);
  } catch {
    // The build that follows reports the syntax error, with its place.
    return undefined;
  }
}
