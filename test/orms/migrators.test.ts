import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { beforeAll, describe, expect, test } from 'vitest';
import { newDatabase, serverUrl } from '../postgres/servers.js';
import { repository, scratchFolder, writeFiles } from '../support/project.js';

const PACKAGES = ['prisma@7.10.1', 'drizzle-kit@0.31.11', 'drizzle-orm@0.45.4', 'pg@8.23.1'];

const APP = `
import pg from 'pg';
import { openPostgres } from 'tenon-codegen/postgres';
import { openDatabase } from './generated/index.js';

async function main() {
  const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
  const db = await openDatabase(await openPostgres(pool, { owned: true }), { migrate: process.argv[2] === 'migrate' });
  console.log(JSON.stringify(await db.queries.items().all()));
  await db.close();
}
main();`;

const prismaSchema = (fields) => ({
  'prisma/schema.prisma': `datasource db {\n provider = "postgresql"\n}\nmodel item {\n id Int @id\n price Int\n${fields.map((field) => ` ${field} String?\n`).join('')}}\n`,
});
const drizzleSchema = (fields) => ({
  'schema.ts': `import { integer, pgTable, text } from 'drizzle-orm/pg-core';
    export const item = pgTable('item', { id: integer().primaryKey(), price: integer().notNull(), ${fields.map((field) => `${field}: text()`)} });`,
});

const TOOLS = {
  Prisma: {
    config: {
      'prisma.config.ts': 'export default { datasource: { url: process.env.DATABASE_URL } };',
    },
    schema: prismaSchema,
    draft: (name) => ['prisma', 'migrate', 'dev', '--create-only', '--name', name],
    deploy: ['prisma', 'migrate', 'deploy'],
    glob: 'prisma/migrations/**/*.sql',
  },
  Drizzle: {
    config: {
      'drizzle.config.ts':
        "export default { dialect: 'postgresql', schema: './schema.ts', dbCredentials: { url: process.env.DATABASE_URL } };",
    },
    schema: drizzleSchema,
    draft: (name) => ['drizzle-kit', 'generate', '--name', name],
    deploy: ['drizzle-kit', 'migrate'],
    glob: 'drizzle/*.sql',
  },
};

describe.skipIf(!serverUrl)('beside a real migrator', () => {
  const home = scratchFolder({ 'package.json': '{}' }, tmpdir());
  const modules = join(home, 'node_modules');

  function run(cwd, [program, ...words], env = {}) {
    const PATH = [
      join(modules, '.bin'),
      join(repository, 'node_modules/.bin'),
      process.env.PATH,
    ].join(':');
    const { status, stdout, stderr } = spawnSync(program, words, {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, PATH, CHECKPOINT_DISABLE: '1', ...env },
    });
    expect(status, `${program} ${words.join(' ')}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  beforeAll(() => {
    run(home, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...PACKAGES]);
    symlinkSync(repository, join(modules, 'tenon-codegen'));
  });

  test.for(Object.entries(TOOLS))(
    '%s and Tenon run each migration once, whichever comes first',
    async ([name, tool], context) => {
      const root = scratchFolder(
        {
          'package.json': '{"type":"module"}',
          'app.ts': APP,
          'sql/query.sql': '-- name: items\nSELECT * FROM item;',
          ...tool.config,
        },
        home,
      );
      const env = { DATABASE_URL: await newDatabase() };
      // Changes are drafted on a developer's own database, as `prisma migrate dev` wants one to itself.
      const development = { DATABASE_URL: await newDatabase() };
      const here = (...words) => run(root, words, env);
      const tenon = (...words) => here(process.execPath, join(repository, 'dist/cli.js'), ...words);
      const items = (mode = 'read') => JSON.parse(here('tsx', 'app.ts', mode));
      // Prisma downloads its engine from its own site, which not every machine can reach.
      if (name === 'Prisma' && !hasPrismaEngine(modules)) return context.skip();

      /** Has the tool draft a change, and adds a statement that must not run twice. */
      function change(title, fields, data) {
        writeFiles(root, tool.schema(fields));
        run(root, tool.draft(title), development);
        const file = globSync(tool.glob, { cwd: root, absolute: true }).find((path) =>
          path.includes(title),
        );
        appendFileSync(file, `\n${data};\n`);
      }

      change('start', [], 'INSERT INTO item VALUES (1, 5)');
      here(...tool.deploy);
      tenon('init');
      tenon('generate');
      expect(readFileSync(join(root, 'generated/database/schema.ts'), 'utf8')).not.toContain(
        'CREATE',
      );
      expect(items()).toEqual([{ id: 1, price: 5 }]);

      writeFiles(root, {
        'codegen.ts': `export default { sql: { dialect: 'postgres', migrations: '${tool.glob}' } };`,
      });
      change('cents', ['name'], 'UPDATE item SET price = price * 100');
      here(...tool.deploy);
      tenon('generate');
      expect(items('migrate')).toEqual([{ id: 1, price: 500, name: null }]);

      change('surcharge', ['name', 'note'], 'UPDATE item SET price = price + 1');
      tenon('generate');
      items('migrate');
      here(...tool.deploy);
      expect(items()).toEqual([{ id: 1, price: 501, name: null, note: null }]);
    },
  );
});

function hasPrismaEngine(modules: string) {
  return readdirSync(join(modules, '@prisma/engines')).some((name) =>
    name.startsWith('schema-engine'),
  );
}
