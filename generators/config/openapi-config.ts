import * as z from 'zod/mini';
import { section } from './options.js';
import { pullSource, type PullSource } from './pull-source.js';

/** An OpenAPI 2.0, 3.0, 3.1 or 3.2 API. */
export interface OpenapiApiConfig {
  /** The root document, in JSON or YAML. Other files are reached through its `$ref`s. */
  readonly openapi: string;
  /** OpenAPI Overlay 1.0 files that correct the root document as it is read, in order. */
  readonly overlay?: string | readonly string[];
  /**
   * The operations to generate: by id (`'getPet'`), tag (`'tag:pets'`), path (`'/pets/*'`) or
   * route (`'GET /pets'`). `*` matches any text. @defaultValue all of them
   */
  readonly include?: string | readonly string[];
  /** Operations to leave out, written as in `include`. */
  readonly exclude?: string | readonly string[];
  /** What an `int64` is. As a number, a value past 2^53 is an error. @defaultValue `'number'` */
  readonly int64?: 'number' | 'bigint';
  /** Also writes openapi-typescript's `paths`, for openapi-fetch. @defaultValue `false` */
  readonly pathTypes?: boolean;
  /** Where `tenon pull` downloads the root document from. */
  readonly pull?: PullSource;
}

const patterns = z.union([z.string(), z.array(z.string())], 'a pattern or a list of patterns');

export const openapiApiSchema = section({
  openapi: z.string('the path of one JSON or YAML file'),
  overlay: z.optional(z.union([z.string(), z.array(z.string())], 'a path or a list of paths')),
  include: z.optional(patterns),
  exclude: z.optional(patterns),
  int64: z._default(z.enum(['number', 'bigint']), 'number'),
  pathTypes: z._default(z.boolean(), false),
  pull: z.optional(pullSource),
});

export type OpenapiApiOptions = z.output<typeof openapiApiSchema>;
