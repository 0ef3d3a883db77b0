declare const app: import('./generated/index.js').TenonApp;
declare const news: import('./generated/apis/news/index.js').NewsClient;
declare const fakeClient: typeof news;
declare const driver: import('tenon-codegen/runtime').Driver;
declare const url: string;
