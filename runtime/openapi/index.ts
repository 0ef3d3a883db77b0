export { createOpenapiClient, type ClientOptionsWithKeys } from './create-openapi-client.js';
export { isDeclaredError, type HttpError, type StatusIn } from './declared-errors.js';
export type { OpenapiRoutes } from './routes.js';
export type { Upload } from './write-body.js';
