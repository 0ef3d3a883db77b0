import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import type { AppEvent } from 'tenon-codegen/runtime';
import { openTestApp } from 'tenon-codegen/testing';
import { expect, test } from 'vitest';
import { createApp } from '../cases/plugins/shipped/expected/index.js';
import { createNewsMocks } from '../cases/plugins/shipped/expected/apis/news/mocks.js';
import { repository, scratchFolder } from '../support/project.js';
import { eventually, sql, startWorld, watched } from './support/world.js';

async function observedWorld(...others: object[]) {
  const world = await startWorld(['a']);
  await world.app.close();
  const events: AppEvent[] = [];
  const extensions = [...others, { onEvent: (event) => events.push(event) }];
  const opened = await world.open({ auth: { getToken: () => 'hush-token' } }, { extensions });
  const of = (type: string) => events.filter((event) => event.type === type);
  return { ...world, ...opened, events, of };
}

test('tells of requests, the cache, statements and the outbox, and of no value', async () => {
  const { app, desserts, server, events, of } = await observedWorld();
  for (let round = 0; round < 2; round++) await desserts.list().get({ policy: 'cache-first' });
  await watched((tell) => desserts.list().watch(tell, { policy: 'cache-only' })).until(
    ({ data }) => data,
  );
  expect(of('cache').map(({ name, outcome }) => `${name} ${outcome}`)).toEqual([
    'desserts.list miss',
    'desserts.list hit',
    'desserts.list hit',
  ]);
  server.offline();
  const good = await desserts.update({ id: 'a', input: { name: 'hush-name' } });
  await app.outbox.flush();
  server.online();
  const bad = await desserts.update({ id: 'a', input: { name: 'bad hush' } });
  await app.outbox.flush();
  await app.outbox.discard(bad.id);
  await sql(app, `SELECT 'hush' AS "it's", 'hush'`);
  await expect(sql(app, 'SELECT absent')).rejects.toThrow();

  const steps = (id) => [
    ...new Set(of('outbox').flatMap((event) => (event.id === id ? event.step : []))),
  ];
  expect(steps(good.id)).toEqual(['queued', 'failed', 'accepted']);
  expect(steps(bad.id)).toEqual(['queued', 'refused', 'discarded']);
  expect(of('request').slice(0, 2)).toMatchObject([
    { api: 'bakery', durationMs: expect.any(Number) },
    { failure: { kind: 'offline', verdict: 'unreachable' } },
  ]);
  expect(of('statement')).toContainEqual(
    expect.objectContaining({ sql: 'SELECT absent', failed: true }),
  );
  expect(JSON.stringify(events)).not.toContain('hush');
});

test('an extension that throws or rejects harms neither the app nor the others', async () => {
  const calls: unknown[] = [];
  const fail = () => {
    throw new Error('Broken');
  };
  const reject = async () => fail();
  const { app, desserts, of } = await observedWorld(
    { start: fail, onEvent: fail, close: fail },
    { start: reject, onEvent: reject, close: reject },
    { start: (given) => calls.push(given), close: () => calls.push('closed') },
  );
  expect((await desserts.list().get()).fromCache).toBe(false);
  await Promise.all([app.close(), app.close()]);
  expect(calls).toEqual([app, 'closed']);
  expect(of('request')).toHaveLength(1);
});

test('an app of given clients alone tells of its streams', async () => {
  const events: AppEvent[] = [];
  const extensions = [{ onEvent: (event) => events.push(event) }];
  const app = await openTestApp(createApp, { apis: { news: createNewsMocks() }, extensions });
  for await (const { data } of app.apis.news.watchArticles()) expect(data.code).toMatch(/^[A-Z]/);
  await app.close();
  expect(events).toMatchObject([{ type: 'request', api: 'news', method: 'watchArticles' }]);
});

test("the docs' OpenTelemetry extension makes spans", async () => {
  const page = readFileSync(join(repository, 'docs/guides/extensions.md'), 'utf8');
  const source = /```ts\n(\/\/ src\/tracing.ts[^]*?)```/.exec(page)?.[1] ?? '';
  const { tracing } = await import(join(scratchFolder({ 'tracing.ts': source }), 'tracing.ts'));
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const { desserts, server } = await observedWorld(tracing(provider.getTracer('app')));
  server.offline();
  await expect(desserts.list().get()).rejects.toThrow();
  await eventually(() => {
    const spans = exporter.getFinishedSpans();
    expect(spans.find(({ name }) => name.startsWith('bakery.'))?.status.code).toBe(2);
    expect(spans.some(({ attributes }) => /^SELECT/.test(`${attributes['db.query.text']}`))).toBe(
      true,
    );
  });
});
