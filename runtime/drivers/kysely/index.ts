export { kyselyDriver, type KyselyDriverOptions } from './kysely-driver.js';
export { withKysely } from './with-kysely.js';

export { convertingKysely } from './converting/converting-kysely.js';
