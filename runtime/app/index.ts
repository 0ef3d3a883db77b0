export type { Age } from './age.js';
export type { ApiSetup, ClosableApp, EntryRunner, Overridden, RepositoryOverrides } from './app.js';
export * as convert from './convert.js';
export type { PagedRead, Policy, Read, ReadOptions, ReadResult, ReadState } from './reads/read.js';
export { RepositoryError, type RepositoryErrorKind } from './repository-error.js';
export type { Plan, ReadSpec, TableSpec, WriteSpec } from './spec.js';
export { startApp } from './start-app.js';
