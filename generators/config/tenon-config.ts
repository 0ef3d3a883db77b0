import * as z from 'zod/mini';
import type { UserExport } from '../ir/source.js';
import type { ApiConfig, ApiOptions } from './api-config.js';
import { appKeys, type AppConfig, type AppOptions } from './app-config.js';
import type { GeneratesConfig, GeneratesOptions } from './generates-config.js';
import { builtInOrExport, section, type ExportReference } from './options.js';
import type { SqlConfig, SqlOptions } from './sql-config.js';

const BUILT_IN_PLUGINS = ['tanstack-query', 'msw', 'zod'] as const;

export type BuiltInPlugin = (typeof BUILT_IN_PLUGINS)[number];

/** What `codegen.ts` exports. Paths start from the folder that holds it. */
export interface TenonConfig extends AppConfig, GeneratesConfig {
  /** The folder that Tenon writes to. @defaultValue `'generated'` */
  readonly output?: string;
  /** How relative imports in the output end. @defaultValue what the project's tsconfig calls for */
  readonly importExtension?: '.js' | '.ts' | '';
  /** Also writes schemas that check API data and table rows at run time. Needs `zod` 4.3 or later. */
  readonly validators?: 'zod';
  /** Further output: Tenon's own plugins by name, and yours as `'./tools/routes.ts#routes'`. */
  readonly plugins?: readonly (BuiltInPlugin | ExportReference)[];
  readonly sql?: SqlConfig;
  /** Each API under the name that its client, its folder and its operations go by. */
  readonly apis?: Readonly<Record<string, ApiConfig>>;
}

/** The keys that every stage may depend on. */
const settingKeys = {
  output: z._default(z.string().check(z.minLength(1, "a folder's path")), 'generated'),
  importExtension: z._default(z.enum(['.js', '.ts', '']), '.js'),
  validators: z.optional(z.enum(['zod'])),
};

export const settingsSchema = z.object(settingKeys);
export const pluginsSchema = z.array(builtInOrExport(BUILT_IN_PLUGINS));
export const appSchema = z.object(appKeys);

/** Checks only the keys. Each part is parsed separately, so an error in one does not hide the rest. */
export const outlineSchema = section({
  ...anyValues([
    ...Object.keys(settingKeys),
    ...Object.keys(appKeys),
    'plugins',
    'sql',
    'generates',
  ]),
  apis: z.optional(z.record(z.string(), z.unknown())),
});

function anyValues(keys: readonly string[]): Record<string, z.ZodMiniType> {
  return Object.fromEntries(keys.map((key) => [key, z.optional(z.unknown())]));
}

export type Settings = z.output<typeof settingsSchema> & {
  /** From the project's tsconfig. */
  readonly isolatedDeclarations?: boolean;
};

/** The config with its defaults. A part that has an error is `undefined`. */
export interface Options {
  readonly settings: Settings;
  readonly sql: SqlOptions | undefined;
  readonly apis: readonly { readonly name: string; readonly options: ApiOptions | undefined }[];
  readonly app: AppOptions | undefined;
  readonly plugins: readonly (BuiltInPlugin | UserExport)[];
  readonly generates: GeneratesOptions | undefined;
  /** The config is graphql-codegen's alone: Tenon has no stages and no folder of its own. */
  readonly isGeneratesOnly: boolean;
}
