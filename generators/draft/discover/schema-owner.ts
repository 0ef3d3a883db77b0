import type { SqlConfig } from '../../config/sql-config.js';
import type { StageContext } from '../../ir/stage-context.js';

/** Another tool that makes and migrates the project's database. */
export interface SchemaOwner {
  readonly name: string;
  /** The file by which it was recognised. */
  readonly path: string;
  /** The settings that follow from it. A dialect that it does not state is left to the SQL to show. */
  readonly config: SqlConfig;
  /** Whether a file is the tool's own, and neither schema nor statements: a seed, a test, a raw query. */
  readonly ownFiles?: RegExp;
  /** For a tool whose migrations are not SQL: where its dump goes, and how to make one. */
  readonly dump?: { readonly path: string; readonly how: string };
}

const ELSEWHERE = ['!**/{node_modules,vendor,dist,build,test,tests,fixtures,venv}/**'];

export function findSchemaOwner(context: StageContext): SchemaOwner | undefined {
  const find = (pattern: string): string | undefined => context.find([pattern, ...ELSEWHERE])[0];
  const dialectIn = (pattern: string, statement: RegExp): SqlConfig => {
    const texts = context
      .find([pattern, ...ELSEWHERE])
      .map((path) => context.peek(path)?.text ?? '');
    const word = statement.exec(texts.join('\n').replace(/^\s*(#|\/\/).*/gm, ''))?.[1];
    return {
      ...(word && { dialect: /^(postg|pg$)/.test(word) ? 'postgres' : 'sqlite' }),
      migrate: false,
    };
  };

  const prisma =
    find('**/{*.prisma,migration_lock.toml}') ?? find('**/prisma/migrations/*/migration.sql');
  if (prisma) {
    const config = dialectIn(
      '**/{*.prisma,migration_lock.toml}',
      /provider\s*=\s*"(postgres|sqlite)/,
    );
    return { name: 'Prisma', path: prisma, config, ownFiles: /(^|\/)prisma\/(sql|views)\// };
  }
  const drizzle = find('**/meta/_journal.json') ?? find('**/drizzle.config.*');
  if (drizzle) {
    const config = dialectIn(
      '**/{meta/_journal.json,drizzle.config.*}',
      /dialect"?\s*:\s*["'](postgres|pg|sqlite|turso)/,
    );
    return { name: 'Drizzle', path: drizzle, config };
  }
  const supabase = find('**/supabase/{config.toml,migrations/*.sql}');
  if (supabase) {
    const config = { dialect: 'postgres', platform: 'supabase', migrate: false } as const;
    return {
      name: 'Supabase',
      path: supabase,
      config,
      ownFiles: /(^|\/)supabase\/(?!migrations\/)/,
    };
  }
  const rails = find('**/db/{structure.sql,schema.rb,migrate/*.rb}');
  if (rails) {
    const how =
      'Set `config.active_record.schema_format = :sql`, and run `bin/rails db:schema:dump`.';
    const config = dialectIn('**/config/database.yml', /adapter:\s*(postg|sqlite)/);
    return {
      name: 'Rails',
      path: rails,
      config,
      dump: { path: rails.replace(/(^|\/)db\/.*$/, '$1db/structure.sql'), how },
    };
  }
  const django = find('**/manage.py');
  if (django && /django/i.test(context.peek(django)?.text ?? '')) {
    const config = dialectIn('**/{settings.py,settings/*.py}', /db\.backends\.(postg|sqlite)/);
    const command =
      config.dialect === 'postgres'
        ? 'pg_dump --schema-only --no-owner DATABASE'
        : 'sqlite3 db.sqlite3 .schema';
    const how = `Run \`${command} > schema.sql\`, now and after each \`manage.py migrate\`.`;
    return { name: 'Django', path: django, config, dump: { path: 'schema.sql', how } };
  }
  return undefined;
}
