import * as z from 'zod/mini';
import {
  graphqlApiSchema,
  type GraphqlApiConfig,
  type GraphqlApiOptions,
} from './graphql-config.js';
import {
  openapiApiSchema,
  type OpenapiApiConfig,
  type OpenapiApiOptions,
} from './openapi-config.js';

/** One API. The key that names its description says which kind it is. */
export type ApiConfig = GraphqlApiConfig | OpenapiApiConfig;
export type ApiOptions = GraphqlApiOptions | OpenapiApiOptions;

/** Each kind of API, by the key that marks it. */
export const apiSchemas: Readonly<Record<string, z.ZodMiniType<ApiOptions>>> = {
  graphql: graphqlApiSchema,
  openapi: openapiApiSchema,
};
