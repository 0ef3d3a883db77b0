import type * as lsp from 'vscode-languageserver';
import type { Column } from '../../ir/database.js';
import type { SourceStatement } from '../../sql/text/source-statement.js';
import type { Script } from '../../sql/text/split-script.js';
import { codeBlock, markdown } from '../language.js';
import { explainNull } from './explain-null.js';
import { inferColumn, type InferredColumn } from './infer-column.js';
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
  const declared = table?.ir?.columns.find((one) => one.name === meaning.name);
  const inferred =
    (await inferColumn(name, statement, script, schema)) ?? sketched(name, declared, statement);
  if (inferred === undefined) return undefined;
  const { declaredType, description } = declared ?? {};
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

/** What is known without the real tree. A sketch cannot type what is computed. */
function sketched(
  { value }: Name,
  declared: Column | undefined,
  { locate }: SourceStatement,
): InferredColumn | undefined {
  const type = declared?.type ?? (value?.type.kind === 'unknown' ? undefined : value?.type);
  return value && type && { value: { ...value, type }, locate };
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
