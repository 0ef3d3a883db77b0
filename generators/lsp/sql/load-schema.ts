import { checkSql } from '../../sql/check-sql.js';
import type { Snapshot } from '../project/snapshot.js';
import { Schema } from './schema.js';

const schemas = new WeakMap<Snapshot, Schema | undefined>();

/** The schema that the last check built. There is none without SQL, or without its database. */
export async function schemaOf(snapshot: Snapshot): Promise<Schema | undefined> {
  const { sql, sqlContext } = snapshot.checked;
  if (!schemas.has(snapshot)) {
    const checked = sql && (await checkSql(sql, sqlContext()));
    schemas.set(snapshot, checked && new Schema(checked));
  }
  return schemas.get(snapshot);
}
