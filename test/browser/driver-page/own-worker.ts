import { serveSqlite } from '../../../runtime/drivers/browser/worker/index.js';

serveSqlite({ functions: { shout: (text) => `${text.toUpperCase()}!` } });
