import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Article, ArticlePage } from '../generated/apis/news/index.js';
import { ENDINGS, MISSIONS, SOURCES, STORIES } from './stories.js';

export interface NewsServer {
  readonly url: string;
  stop(): Promise<void>;
}

type Answer = [status: number, body: Article | ArticlePage | { detail: string }];

/** One article appears in each such span of time, so there is always more, newer and older. */
const SPACING_MS = 3 * 60 * 60 * 1000;
const FIRST_ISSUE = Date.UTC(2020, 0, 1);

const newestId = (): number => Math.floor((Date.now() - FIRST_ISSUE) / SPACING_MS);

function pick<Item>(items: readonly Item[], id: number): Item {
  return items[id % items.length] as Item;
}

function writeArticle(id: number): Article {
  const { topic, title, summary, details } = pick(STORIES, id);
  return {
    id,
    topic,
    title: title.replace('{name}', pick(MISSIONS, id)),
    summary,
    body: `${details}\n\n${pick(ENDINGS, id)}`,
    source: { name: pick(SOURCES, id) },
    published_at: new Date(FIRST_ISSUE + id * SPACING_MS).toISOString(),
  };
}

function listArticles(query: URLSearchParams): Answer {
  const limit = Number(query.get('limit') ?? 10);
  const before = Math.min(Number(query.get('before') ?? Infinity), newestId() + 1);
  if (!Number.isInteger(limit) || limit < 1 || limit > 50 || !Number.isInteger(before)) {
    return [400, { detail: '`limit` is a whole number from 1 to 50, and `before` is an id.' }];
  }
  const ids = Array.from({ length: limit }, (_, index) => before - 1 - index);
  const next = before - limit > 1 ? `/api/articles?limit=${limit}&before=${before - limit}` : null;
  return [200, { next, results: ids.filter((id) => id > 0).map(writeArticle) }];
}

function answer(target: string): Answer {
  const [path = '', query] = target.split('?');
  if (path === '/api/articles') return listArticles(new URLSearchParams(query));
  const id = Number(/^\/api\/articles\/(\d+)$/.exec(path)?.[1]);
  return id > 0 && id <= newestId()
    ? [200, writeArticle(id)]
    : [404, { detail: 'There is no such article.' }];
}

/** Serves the API of `schema/news.yaml` on a free loopback port. */
export async function startServer(): Promise<NewsServer> {
  const server = createServer((request, response) => {
    const [status, body] = answer(request.url ?? '/');
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/api`,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
