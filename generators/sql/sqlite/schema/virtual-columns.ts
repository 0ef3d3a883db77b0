import type { ValueType } from '../../../ir/database.js';
import type { InferredValue } from '../../infer/value.js';
import {
  INTEGER,
  literalsOf,
  NUMBER,
  STRING,
  STRING_OR_NUMBER,
  UNKNOWN,
  BYTES,
  unionOf,
} from '../../infer/value-types.js';
import type { ColumnDefinition } from '../../text/definition.js';
import { typeOfColumn } from '../affinity.js';
import type { StoredColumn } from './stored-schema.js';

type Columns = Readonly<Record<string, InferredValue>>;

const always = (type: ValueType): InferredValue => ({ type, nullable: false });
const maybe = (type: ValueType): InferredValue => ({ type, nullable: true });
const all = (names: string, value: InferredValue): Columns =>
  Object.fromEntries(names.split(' ').map((name) => [name, value]));

const JSON_WALK: Columns = {
  ...all('key value atom', maybe(STRING_OR_NUMBER)),
  type: always(literalsOf('null true false integer real text array object'.split(' '))),
  id: always(INTEGER),
  parent: maybe(INTEGER),
  ...all('fullkey path', always(STRING)),
  ...all('json root', maybe(STRING)),
};
const JSONB_WALK = { ...JSON_WALK, value: maybe(unionOf(STRING_OR_NUMBER, BYTES)) };
const TABLE_INFO: Columns = {
  ...all('cid notnull pk hidden', always(INTEGER)),
  ...all('name type', always(STRING)),
  ...all('dflt_value arg schema', maybe(STRING)),
};

/** The modules, and SQLite's own tables, whose columns are fixed and have no declared types. */
const FIXED = new Map<string, Columns>([
  ['json_each', JSON_WALK],
  ['json_tree', JSON_WALK],
  ['jsonb_each', JSONB_WALK],
  ['jsonb_tree', JSONB_WALK],
  ['pragma_table_info', TABLE_INFO],
  ['pragma_table_xinfo', TABLE_INFO],
  ['sqlite_sequence', { name: maybe(STRING), seq: maybe(INTEGER) }],
  [
    'fts5vocab',
    {
      term: always(STRING),
      col: maybe(STRING),
      ...all('doc cnt', always(INTEGER)),
      offset: maybe(INTEGER),
    },
  ],
  [
    'fts4aux',
    {
      term: always(STRING),
      col: always(STRING_OR_NUMBER),
      ...all('documents occurrences', always(INTEGER)),
    },
  ],
  [
    'fts3tokenize',
    { ...all('input token', always(STRING)), ...all('start end position', always(INTEGER)) },
  ],
]);

export function isFullText(module: string | undefined): boolean {
  return /^fts[345]$/.test(module ?? '');
}

/** The values of a virtual table's column, when its module decides them. */
export function moduleColumn(
  module: string,
  column: StoredColumn,
  index: number,
): InferredValue | undefined {
  if (module.startsWith('rtree') && column.declaredType !== '') {
    return always(index === 0 || module === 'rtree_i32' ? INTEGER : NUMBER);
  }
  const fixed = FIXED.get(module);
  if (fixed && Object.hasOwn(fixed, column.name)) return fixed[column.name];
  return module.startsWith('pragma_') ? maybe(STRING_OR_NUMBER) : undefined;
}

/** A full-text table enforces nothing, so its columns are nullable whatever they declare. */
export function fullTextColumn(
  table: string,
  { name, hidden }: StoredColumn,
  definition: ColumnDefinition | undefined,
  inContentTable: InferredValue | undefined,
): InferredValue {
  if (hidden) {
    if (name === table) return always(UNKNOWN);
    // There is no rank without a MATCH.
    return name === 'rank' ? maybe(NUMBER) : always(INTEGER);
  }
  if (inContentTable !== undefined) return maybe(inContentTable.type);
  if (definition?.declaredType) return maybe(typeOfColumn(definition.declaredType));
  // An UNINDEXED column usually holds the key of a row in another table.
  return maybe(
    definition?.tokens.some(({ key }) => key === 'UNINDEXED') ? STRING_OR_NUMBER : STRING,
  );
}
