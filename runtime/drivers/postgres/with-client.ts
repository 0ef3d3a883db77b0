import { bindingOf, bindQueries } from '../../database/bind-queries.js';
import { OpenDatabase } from '../../database/sessions/open-database.js';
import { withKysely } from '../kysely/with-kysely.js';
import { ClientBackend, type Client } from './client-backend.js';
import { PostgresDriver } from './postgres-driver.js';

/**
 * The statements of `db`, run on your own `pg` client, and so inside any transaction that is open
 * on it. Watches of `db` hear of the writes when that transaction commits.
 *
 * @example
 * await client.query('BEGIN');
 * await withClient(db, client).bookQueries.insert({ title: 'Emma' });
 * await client.query('COMMIT');
 */
export function withClient<Db extends object>(db: Db, client: Client): Omit<Db, 'close'> {
  if (typeof client?.query !== 'function' || 'totalCount' in client) {
    throw new TypeError("withClient takes one client from 'pg', as `await pool.connect()` gives.");
  }
  const binding = bindingOf(db);
  const backend = new ClientBackend(client);
  const driver = withKysely(new PostgresDriver(backend, { notify: true, owned: false }));
  const session = new OpenDatabase(driver, binding.affects).root;
  return bindQueries({ ...binding, driver, session }) as Db;
}
