import type * as lsp from 'vscode-languageserver';
import type { SourceStatement } from '../../sql/text/source-statement.js';
import type { Script } from '../../sql/text/split-script.js';
import { codeBlock, markdown } from '../language.js';
import { explainNull } from './explain-null.js';
import { inferColumn } from './infer-column.js';
import { tableText, typeText } from './print-types.js';
import type { Name } from './resolve.js';
import type { KnownTable, Schema } from './schema.js';

/** What a table, an alias or a column is. */
export async function describeName(
  name: Name,
  statement: SourceStatement,
  script: Script,
  schema: Schema,
): Promise<lsp.MarkupContent | undefined> {
  const { meaning } = name;
  const table = schema.byId(meaning.table);
  if (meaning.kind !== 'column') return table && describeTable(table, schema);
  const inferred =
    (await inferColumn(name, statement, script, schema)) ??
    (name.value && name.value.type.kind !== 'unknown'
      ? { value: name.value, locate: statement.locate }
      : undefined);
  if (inferred === undefined) return undefined;
  const { declaredType, description } =
    table?.ir?.columns.find((one) => one.name === meaning.name) ?? {};
  const reasons = explainNull(inferred, statement);
  return markdown(
    codeBlock('typescript', `${meaning.name}: ${typeText(inferred.value)}`),
    reasons.length > 1
      ? `May be null:\n${reasons.map((reason) => `- ${reason}`).join('\n')}`
      : reasons[0] && `May be null: ${reasons[0]}.`,
    table && `A column of \`${table.id}\`${declaredType ? `, declared \`${declaredType}\`` : ''}.`,
    description,
  );
}

function describeTable(table: KnownTable, schema: Schema): lsp.MarkupContent {
  const { id, ir } = table;
  const columns = schema
    .columnsOf(table)
    .filter(({ hidden }) => !hidden)
    .map(({ name, value }) => `${name}: ${typeText(value)}`);
  return markdown(
    codeBlock('typescript', ir ? tableText(ir) : columns.join('\n')),
    `The ${ir?.kind === 'view' ? 'view' : 'table'} \`${id}\`.`,
    ir?.description,
  );
}
