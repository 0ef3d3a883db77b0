import { installComponent, installedVersion, lockSchema, query } from '../install-component.js';
import type { Schema } from '../schema.js';
import type { Component, Session } from '../session.js';

/** Builds the schema in a database that does not have it yet, atomically. */
export async function migrate(
  root: Session,
  schema: Schema,
  components: readonly Component[],
): Promise<void> {
  const own = { name: 'schema', versions: [[...schema.create, ...(schema.seeds ?? [])]] };
  if (root.dialect === 'sqlite') {
    await query(root, `PRAGMA foreign_keys = ${schema.foreignKeys ? 'ON' : 'OFF'}`);
  }
  await installedVersion(root, own);
  await root.transaction(async (session) => {
    await lockSchema(session);
    for (const component of [own, ...components]) await installComponent(session, component);
  });
}
