export { kyselyDriver, type KyselyDriverOptions } from './kysely-driver.js';
export { withKysely } from './with-kysely.js';
