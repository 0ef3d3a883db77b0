declare const app: import('./generated/index.js').TenonApp;
declare const article: import('./generated/index.js').Article;
declare const input: import('./generated/apis/news/index.js').ArticleInput;
declare const signal: AbortSignal;
