export { ApiError, type ApiErrorKind, type GraphqlError } from './api-error.js';
export type { Validators } from './check-result.js';
export { loggingInterceptor, type LoggingOptions } from './logging-interceptor.js';
export type { ApiRequest, Auth, CallOptions, ClientOptions, Interceptor } from './options.js';
