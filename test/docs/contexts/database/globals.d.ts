declare const db: import('./generated/index.js').Database;
