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
  /** What each name after `AS` means: `'Date'`, `'boolean'`, `'bigint'`, `'number'`, or `'./file.ts#adapter'`. */
  readonly types?: Readonly<Record<string, string>>;
  /** SQL functions that the app supplies, by name. */
  readonly functions?: Readonly<Record<string, SqlFunctionConfig>>;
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
    z.record(z.string(), builtInOrExport(['Date', 'boolean', 'bigint', 'number'])),
    {},
  ),
  functions: z._default(z.record(z.string(), sqlFunction), {}),
});

export type SqlOptions = z.output<typeof sqlSchema>;
