import { KeyValueScope } from './values.js';

/** For each API, who was signed in last. A write that is typed after a session has ended is still theirs. */
export const lastAccounts = /* @__PURE__ */ new KeyValueScope<string | null>('accounts');
