export { openPostgres, type PostgresOptions } from './open-postgres.js';
