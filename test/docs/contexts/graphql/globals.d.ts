declare const bakery: import('./generated/index.js').BakeryClient;
declare const signal: AbortSignal;
