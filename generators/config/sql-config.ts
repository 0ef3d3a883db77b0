import * as z from 'zod/mini';
import { builtInOrExport, globs, section, type Globs } from './options.js';

export const DEFAULT_SQL_FILES: readonly string[] = ['sql/**/*.{sql,sq}'];
export const DEFAULT_MIGRATIONS: readonly string[] = ['sql/migrations/**/*.sql', 'sql/**/*.sqm'];
/** All that a config with neither `files` nor `migrations` reads. */
export const ALL_DEFAULT_SQL: readonly string[] = [...DEFAULT_SQL_FILES, ...DEFAULT_MIGRATIONS];

/** Where the SQL is, and how to read it. */
export interface SqlConfig {
  /** @defaultValue `'sqlite'` */
  readonly dialect?: 'sqlite' | 'postgres';
  /** Tables and labelled statements. @defaultValue `'sql/**\/*.{sql,sq}'`, less the migrations */
  readonly files?: Globs;
  /** @defaultValue `['sql/migrations/**\/*.sql', 'sql/**\/*.sqm']` */
  readonly migrations?: Globs;
  /** Whether foreign keys are enforced. @defaultValue `true` */
  readonly foreignKeys?: boolean;
  /** Turns row keys and parameters into camel case. @defaultValue `false` */
  readonly camelCase?: boolean;
  /** What each name after `AS` means: `'Date'`, `'boolean'`, `'bigint'`, `'number'`, `'string'` or `'./file.ts#adapter'`. */
  readonly types?: Readonly<Record<string, string>>;
  /** SQL functions that the app supplies, by name. */
  readonly functions?: Readonly<Record<string, SqlFunctionConfig>>;
  /** `false` when another tool owns the schema: the generated code then has no DDL. @defaultValue `true` */
  readonly migrate?: boolean;
  /** Definitions of objects that exist, and are not Tenon's to create or migrate. */
  readonly external?: Globs;
  /** The database from which `tenon pull` drafts the first file of `external`, such as `'${DATABASE_URL}'`. */
  readonly pull?: string;
  /** PostgreSQL only: like `external`, for what this platform provides. */
  readonly platform?: 'supabase';
  /** PostgreSQL only: the server's `search_path`. @defaultValue `['public']`, or the platform's */
  readonly searchPath?: readonly string[];
  /** How a column is really stored, such as `{ 'post.createdAt': 'INTEGER AS Date' }`. */
  readonly columns?: Readonly<Record<string, string>>;
  /** JSON that is built in SQL comes parsed, with its inferred type. @defaultValue `false` */
  readonly typedJson?: boolean;
  /** Generates `typedKysely(db)`, with the statements' names and conversions. @defaultValue `false` */
  readonly typedKysely?: boolean;
}

/** The signature of an SQL function. Types are written as after `AS`, such as `'string | null'`. */
export interface SqlFunctionConfig {
  readonly parameters: readonly string[];
  readonly returns: string;
}

const sqlFunction = section({ parameters: z.array(z.string()), returns: z.string() });

export const sqlSchema = section({
  dialect: z._default(z.enum(['sqlite', 'postgres']), 'sqlite'),
  files: z.optional(globs),
  migrations: z.optional(globs),
  foreignKeys: z._default(z.boolean(), true),
  camelCase: z._default(z.boolean(), false),
  types: z._default(
    z.record(z.string(), builtInOrExport(['Date', 'boolean', 'bigint', 'number', 'string'])),
    {},
  ),
  functions: z._default(z.record(z.string(), sqlFunction), {}),
  migrate: z._default(z.boolean(), true),
  external: z.optional(globs),
  pull: z.optional(z.string()),
  platform: z.optional(z.enum(['supabase'])),
  searchPath: z.optional(z.array(z.string()).check(z.minLength(1, 'at least one schema'))),
  columns: z._default(z.record(z.string(), z.string()), {}),
  typedJson: z._default(z.boolean(), false),
  typedKysely: z._default(z.boolean(), false),
});

export type SqlOptions = z.output<typeof sqlSchema>;
