// Whole processes, beside the tools that Tenon replaces. With a folder, that project alone.
import { basename } from 'node:path';
import { coldTenon, compareProject, printCosts } from './compare-project.js';
import { graphqlProject } from './graphql-project.js';
import { compare } from './measure.js';
import { openapiProject } from './openapi-project.js';
import { createSqlProject } from './sql-project.js';
import { createProject, installPeers } from './workspace.js';

const SEEDED = [
  { name: 'GraphQL', size: 400, create: (size: number) => createProject(graphqlProject(size)) },
  { name: 'OpenAPI', size: 400, create: (size: number) => createProject(openapiProject(size)) },
  { name: 'SQL', size: 300, create: createSqlProject },
];

const folder = process.argv[2];
installPeers();
console.log('| Work | Tenon | Peer | Ratio | Target | |\n| --- | --- | --- | --- | --- | --- |');
if (folder !== undefined) {
  await compareProject(basename(folder), createProject(folder));
} else {
  for (const { name, size, create } of SEEDED) {
    const root = create(size);
    await compareProject(`${name} (${size})`, root);
    printCosts(
      `${name}, ${size * 10} against ${size}`,
      compare(coldTenon(create(size * 10)), coldTenon(root)),
      11,
      11,
    );
  }
  const oneTable = createProject({
    'codegen.ts': "export default { sql: { dialect: 'postgres' } };",
    'sql/note.sql': 'CREATE TABLE note (id integer PRIMARY KEY);',
  });
  await compareProject('PostgreSQL, one table', oneTable);
}
