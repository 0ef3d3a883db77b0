import * as z from 'zod/mini';
import { section } from './options.js';

/** The keys of the config that join the APIs to the database. */
export interface AppConfig {
  readonly models?: Readonly<Record<string, { readonly from: string; readonly table?: string }>>;
  readonly repositories?: Readonly<Record<string, Readonly<Record<string, string | EntryConfig>>>>;
}

interface EntryConfig {
  readonly remote: string;
  readonly deletes?: { readonly model: string; readonly key: string };
}

const model = section({ from: z.string(), table: z.optional(z.string()) });
const entry = section({
  remote: z.string(),
  deletes: z.optional(section({ model: z.string(), key: z.string() })),
});

export const appKeys = {
  models: z._default(z.record(z.string(), model), {}),
  repositories: z._default(
    z.record(z.string(), z.record(z.string(), z.union([z.string(), entry]))),
    {},
  ),
};

export type AppOptions = z.output<z.ZodMiniObject<typeof appKeys>>;
