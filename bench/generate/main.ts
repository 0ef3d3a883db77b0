// Whole processes, beside the tools that Tenon replaces. With a folder, that project alone.
import { basename } from 'node:path';
import { coldTenon, compareProject } from './compare-project.js';
import { graphqlProject } from './graphql-project.js';
import { measureInTurn } from './measure.js';
import { openapiProject } from './openapi-project.js';
import { createPostgresProject, createSqlProject } from './sql-project.js';
import { isWanted, printCosts, printHeading, printRow } from './table.js';
import { createProject, installPeers } from './workspace.js';

const SEEDED = [
  { name: 'GraphQL', size: 400, create: (size: number) => createProject(graphqlProject(size)) },
  { name: 'OpenAPI', size: 400, create: (size: number) => createProject(openapiProject(size)) },
  { name: 'SQLite', size: 300, create: createSqlProject },
  { name: 'PostgreSQL', size: 20, create: createPostgresProject },
];

/** What a cold run for one PostgreSQL table took in Tenon 0.1.0, on the machine that the docs name. */
const ONE_TABLE_IN_0_1_0 = { elapsed: 4300, megabytes: 950 };

const folder = process.argv[2];
installPeers();
printHeading();
if (folder !== undefined) {
  await compareProject(basename(folder), createProject(folder));
} else {
  for (const { name, size, create } of SEEDED) {
    const root = create(size);
    await compareProject(`${name} (${size})`, root);
    const work = `${name} (${size * 10}), cold, against a tenth of it`;
    if (isWanted(work))
      printCosts(work, ...measureInTurn([coldTenon(create(size * 10)), coldTenon(root)]), 11);
  }
  compareOneTable('PostgreSQL, one table, cold');
}

function compareOneTable(work: string): void {
  if (!isWanted(work)) return;
  const root = createProject({
    'codegen.ts': "export default { sql: { dialect: 'postgres' } };",
    'sql/note.sql': 'CREATE TABLE note (id integer PRIMARY KEY);',
    'pglite.mjs': `import { PGlite } from '@electric-sql/pglite';
      await (await PGlite.create()).close();`,
  });
  const [ours, bare] = measureInTurn([coldTenon(root), { root, words: ['pglite.mjs'] }]);
  const { elapsed, megabytes } = ONE_TABLE_IN_0_1_0;
  printRow(`${work}, against 0.1.0's time`, 'ms', ours.elapsed, elapsed, 0.5);
  printRow(`${work}, against 0.1.0's memory`, 'MB', ours.megabytes, megabytes, 0.5);
  printCosts(`${work}, against starting a PGlite`, ours, bare);
}
