import { serveSqlite } from '../../../runtime/drivers/browser/worker/index.js';

// What a private window of Firefox or Safari does.
navigator.storage.getDirectory = () =>
  Promise.reject(new DOMException('Storage is off in this window.', 'SecurityError'));
serveSqlite();
