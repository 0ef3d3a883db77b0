export { openPostgres, type PostgresOptions } from './open-postgres.js';

export { withClient } from './with-client.js';
