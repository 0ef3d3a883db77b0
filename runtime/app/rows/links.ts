import type { Session } from '../../database/session.js';
import { batches, repeated, run } from '../storage/sql.js';

// `_tenon_links` is an index that can be built again from the records that it describes. A source,
// such as a held row or a result's page, is linked to each target that it needs, such as a row.

export async function addLinks(
  tx: Session,
  links: readonly (readonly [target: string, source: string])[],
): Promise<void> {
  for (const batch of batches(links)) {
    const sql = `INSERT INTO _tenon_links VALUES ${repeated('(?, ?)', batch.length)} ON CONFLICT DO NOTHING`;
    await run(tx, sql, batch.flat());
  }
}

export async function removeLinks(tx: Session, sources: readonly string[]): Promise<void> {
  for (const batch of batches(sources)) {
    await run(
      tx,
      `DELETE FROM _tenon_links WHERE source IN (${repeated('?', batch.length)})`,
      batch,
    );
  }
}

/** The sources that are linked to any of the targets. */
export async function linkedTo(session: Session, targets: readonly string[]): Promise<string[]> {
  const sources = new Set<string>();
  for (const batch of batches(targets)) {
    const sql = `SELECT source FROM _tenon_links WHERE target IN (${repeated('?', batch.length)})`;
    for (const [source] of await run(session, sql, batch)) sources.add(source as string);
  }
  return [...sources];
}

/** Those of the targets to which anything is linked. */
export async function linkedTargets(
  session: Session,
  targets: readonly string[],
): Promise<Set<string>> {
  const found = new Set<string>();
  for (const batch of batches(targets)) {
    const sql = `SELECT DISTINCT target FROM _tenon_links WHERE target IN (${repeated('?', batch.length)})`;
    for (const [target] of await run(session, sql, batch)) found.add(target as string);
  }
  return found;
}
