export type { Adapted, Adapter } from './adapter.js';
