declare const article: import('./generated/index.js').Article;
declare const news: import('./generated/apis/news/index.js').NewsClient;
