import { serveSqlite } from '../../../runtime/browser/worker/index.js';

serveSqlite({ functions: { shout: (text) => `${text.toUpperCase()}!` } });
