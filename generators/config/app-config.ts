import * as z from 'zod/mini';
import { entrySchema, type EntryConfig } from './entry-config.js';
import { constant, modelSchema, type Constant, type ModelConfig } from './model-config.js';

/** The keys of the config that join the APIs to the database. */
export interface AppConfig {
  /** Your app's types, by name. Each gets a mapper. */
  readonly models?: Readonly<Record<string, ModelConfig>>;
  /** Repositories by name, each with its methods by name. */
  readonly repositories?: Readonly<Record<string, Readonly<Record<string, string | EntryConfig>>>>;
  /** Stored settings by name, each with its default, which also gives its type. */
  readonly preferences?: Readonly<Record<string, Constant>>;
}

export const appKeys = {
  models: z._default(z.record(z.string(), modelSchema), {}),
  repositories: z._default(z.record(z.string(), z.record(z.string(), entrySchema)), {}),
  preferences: z._default(z.record(z.string(), constant), {}),
};

export type AppOptions = z.output<z.ZodMiniObject<typeof appKeys>>;
