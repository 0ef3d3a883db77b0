import * as z from 'zod/mini';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { startOf } from '../trials.js';
import { AddFailure } from './added.js';
import type { Workspace } from './workspace.js';

export const RECORD_FILE = '.tenon-added.json';

const entityRecord = z.object({
  model: z.string(),
  repository: z.string(),
  /** The fields that the type had, with a column or not. */
  fields: z.array(z.string()),
  /** The routes for which an entry was drafted. */
  routes: z.array(z.string()),
  fragment: z.optional(z.object({ name: z.string(), path: z.string() })),
});

const apiRecord = z.object({
  /** The digest of the description as it was downloaded. */
  downloaded: z.optional(z.string()),
  types: z.record(z.string(), entityRecord),
});

const schema = z.record(z.string(), apiRecord);

export type EntityRecord = z.output<typeof entityRecord>;
export type ApiRecord = z.output<typeof apiRecord>;

/**
 * What `add` has seen of each API. By this it tells a field or a route that is new from one that
 * the user took out.
 */
export function readRecord(workspace: Workspace): Record<string, ApiRecord> {
  const text = workspace.read(RECORD_FILE);
  try {
    return schema.parse(JSON.parse(text ?? '{}'));
  } catch {
    const hint =
      'Restore it from version control. Without it, changes to the API so far go unnoticed.';
    throw new AddFailure(
      errorAt(
        'add/bad-record',
        'This is not the file that `tenon add` wrote.',
        startOf(RECORD_FILE),
        hint,
      ),
    );
  }
}

export function writeRecord(workspace: Workspace, record: Record<string, ApiRecord>): void {
  if (JSON.stringify(schema.parse(record)) !== JSON.stringify(readRecord(workspace)))
    workspace.write(RECORD_FILE, `${JSON.stringify(schema.parse(record), undefined, 2)}\n`);
}
