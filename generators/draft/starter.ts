import type { TenonConfig } from '../config/tenon-config.js';

export const DEMO = 'demo.ts';

export const starterConfig: TenonConfig = {
  apis: { notes: { graphql: 'schema/notes.graphql', documents: 'queries/**/*.graphql' } },
  models: { Note: { from: 'notes.Note' } },
  repositories: { notes: { list: 'notes.GetNotes' } },
};

/** The smallest project that shows each part: an API, a table, a model and a repository. */
export function starterFiles(output: string): Record<string, string> {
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
    [DEMO]: `import { openSqlite } from 'tenon-codegen/node';
import { createApp } from './${output}/index.js';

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
`,
  };
}
