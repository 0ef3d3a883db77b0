import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openSqlite } from 'tenon-codegen/node';
import type { PagedRead } from 'tenon-codegen/runtime';

export const TABLE =
  'CREATE TABLE note (id TEXT NOT NULL PRIMARY KEY, title TEXT NOT NULL, body TEXT NOT NULL, version INTEGER NOT NULL);';

const CONFIG = {
  apis: { api: { graphql: 'schema/api.graphql' } },
  models: { Note: { from: 'api.Note' } },
  repositories: {
    notes: {
      list: { remote: 'api.Notes', paging: true },
      changes: { remote: 'api.Notes', paging: true, sync: { argument: 'since', from: 'version' } },
      one: 'api.One',
    },
  },
};

const FILES = {
  'codegen.ts': `export default ${JSON.stringify(CONFIG)};`,
  'sql/notes.sql': TABLE,
  'schema/api.graphql': `
    type Note { id: ID!, title: String!, body: String!, version: Int! }
    type Page { items: [Note!]!, nextCursor: String }
    type Query { notes(cursor: String, since: Int): Page!, note(id: ID!): Note }`,
  'queries/notes.graphql': `
    query Notes($cursor: String, $since: Int) {
      notes(cursor: $cursor, since: $since) { items { id title body version } nextCursor }
    }
    query One($id: ID!) { note(id: $id) { id title body version } }`,
};

export interface Note {
  readonly id: string;
  readonly title: string;
  readonly body: string;
  readonly version: number;
}

export interface Opened {
  readonly notes: Record<'list' | 'changes' | 'one', (args?: object) => PagedRead<unknown>>;
  evict(options: { maxResults: number }): Promise<unknown>;
  statements(): number;
  close(): Promise<void>;
}

export function note(index: number): Note {
  const id = `note-${String(index).padStart(7, '0')}`;
  return {
    id,
    title: `Note ${index}`,
    body: `What note ${index} says. `.repeat(8),
    version: index,
  };
}

/** One of `count` pages, as the client would give it. */
export function page(
  cursor: string | undefined,
  size: number,
  count: number,
): { items: Note[]; nextCursor: string | null } {
  const number = Number(cursor ?? 0);
  const items = Array.from({ length: size }, (_, index) => note(number * size + index));
  return { items, nextCursor: number + 1 < count ? String(number + 1) : null };
}

// Inside the repository, the output finds `tenon-codegen`.
const repository = join(import.meta.dirname, '../..');
mkdirSync(join(repository, '.scratch'), { recursive: true });
export const root = mkdtempSync(join(repository, '.scratch/bench-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));
for (const [path, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}
execFileSync(process.execPath, [join(repository, 'dist/cli.js'), 'generate'], { cwd: root });
const { createApp } = await import(pathToFileURL(join(root, 'generated/index.ts')).href);

/** An app with a client that uses no network. */
export async function open(client: object, path = ':memory:'): Promise<Opened> {
  const driver = await openSqlite(path);
  const execute = driver.execute.bind(driver);
  let count = 0;
  driver.execute = (...given) => (count++, execute(...given));
  const app = await createApp({ driver, apis: { api: { client } } });
  return {
    notes: app.repositories.notes,
    evict: app.evict,
    statements: () => count,
    close: () => app.close(),
  };
}
