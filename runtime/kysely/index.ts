export { withKysely } from './with-kysely.js';
