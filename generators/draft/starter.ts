import { posix } from 'node:path';
import type { TenonConfig } from '../config/tenon-config.js';
import { DRIVERS, type ProjectTraits } from './discover/project-kind.js';

export const DEMO = 'demo.ts';

/** A project that has its own way to start gets a function to call, in place of a script to run. */
export function hasDemo({ kind, sourceFolder }: ProjectTraits): boolean {
  return kind === 'node' && sourceFolder === '.';
}

export const starterConfig: TenonConfig = {
  apis: { notes: { graphql: 'schema/notes.graphql', documents: 'queries/**/*.graphql' } },
  models: { Note: { from: 'notes.Note' } },
  repositories: { notes: { list: 'notes.GetNotes' } },
};

/** The smallest project that shows each part: an API, a table, a model and a repository. */
export function starterFiles(output: string, traits: ProjectTraits): Record<string, string> {
  const path = posix.join(traits.sourceFolder, hasDemo(traits) ? DEMO : 'open-app.ts');
  const index = `./${posix.relative(traits.sourceFolder, output)}/index${traits.importExtension}`;
  return {
    'schema/notes.graphql': `type Query {
  notes: [Note!]!
}

type Note {
  id: ID!
  text: String!
  done: Boolean!
}
`,
    'queries/notes.graphql': `query GetNotes {
  notes {
    id
    text
    done
  }
}
`,
    'sql/note.sql': `CREATE TABLE note (
  id TEXT NOT NULL PRIMARY KEY,
  text TEXT NOT NULL,
  done BOOLEAN NOT NULL
);

-- name: selectOpen
SELECT *
FROM note
WHERE NOT done;
`,
    [path]: hasDemo(traits) ? demo(index) : openApp(index, DRIVERS[traits.kind]),
  };
}

function demo(index: string): string {
  return `import { openSqlite } from 'tenon-codegen/node';
import { createApp } from '${index}';

let isOnline = true;

// Stands in for a server. Remove it, and set \`url\`, to call a real one.
async function fakeFetch(): Promise<Response> {
  if (!isOnline) throw new TypeError('fetch failed');
  const notes = [
    { __typename: 'Note', id: '1', text: 'Run tenon init', done: true },
    { __typename: 'Note', id: '2', text: 'Add a column to sql/note.sql', done: false },
  ];
  return Response.json({ data: { notes } });
}

async function main(): Promise<void> {
  const app = await createApp({
    driver: await openSqlite(':memory:'),
    apis: { notes: { url: 'http://localhost:4000/graphql', fetch: fakeFetch, retries: 0 } },
  });

  const online = await app.repositories.notes.list().get();
  console.log('From the API:', online.data.notes);

  isOnline = false;
  const offline = await app.repositories.notes.list().get();
  console.log(\`Offline, from SQLite: \${offline.data.notes.length} notes\`);

  console.log('Open notes, by SQL:', await app.db.noteQueries.selectOpen().all());
  await app.close();
}

void main();
`;
}

function openApp(index: string, driver: string): string {
  return `import { openSqlite } from 'tenon-codegen/${driver}';
import { createApp, type TenonApp } from '${index}';

/** Call it once, when the app starts. */
export async function openApp(): Promise<TenonApp> {
  return createApp({
    driver: await openSqlite('notes.db'),
    apis: { notes: { url: 'http://localhost:4000/graphql' } },
  });
}
`;
}
