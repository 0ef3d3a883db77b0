import { AsyncLocalStorage } from 'node:async_hooks';
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../generated/index.js';

async function loadCopy() {
  vi.resetModules();
  return {
    ...(await import('../../runtime/index.js')),
    ...(await import('../../runtime/transport/classify.js')),
    ...(await import('../../runtime/database/bind-queries.js')),
  };
}

test("an error is an instance of its class's namesake in another copy, and of no other", async () => {
  const [one, other] = [await loadCopy(), await loadCopy()];
  expect(one.ApiError).not.toBe(other.ApiError);
  class OwnError extends other.ApiError {}
  const names = [
    'ApiError',
    'RepositoryError',
    'DatabaseError',
    'ConstraintError',
    'MigrationError',
  ];
  const classesOf = (error) => names.filter((name) => error instanceof other[name]);
  expect(names.map((name) => classesOf(new one[name]('closed', 'Closed.')))).toEqual([
    ['ApiError'],
    ['RepositoryError'],
    ['DatabaseError'],
    ['DatabaseError', 'ConstraintError'],
    ['DatabaseError', 'MigrationError'],
  ]);
  expect(
    [null, 'ApiError', new Error(), Object.create(null), other.ApiError].flatMap(classesOf),
  ).toEqual([]);
  expect(new one.ApiError('http', '')).not.toBeInstanceOf(OwnError);
  expect(new OwnError('http', '')).toBeInstanceOf(OwnError);
  expect(new OwnError('http', '')).toBeInstanceOf(one.ApiError);
});

test('another copy knows the verdict on an error, and takes a database', async () => {
  const [one, other] = [await loadCopy(), await loadCopy()];
  const error = one.classified(new one.ApiError('http', '', { status: 423 }), { verdict: 'busy' });
  expect(other.classify(error).verdict).toBe('busy');
  const db = await openDatabase(await openSqlite(':memory:'));
  onTestFinished(() => db.close());
  expect(other.sessionOf(db).isOpen).toBe(true);
});

test('transactions work where AsyncLocalStorage cannot be disabled, as on Cloudflare Workers', async () => {
  const disable = vi.spyOn(AsyncLocalStorage.prototype, 'disable').mockImplementation(() => {
    throw new Error('asyncLocalStorage.disable() is not implemented');
  });
  onTestFinished(() => disable.mockRestore());
  const db = await openDatabase(await openSqlite(':memory:'));
  expect(await db.transaction(() => db.dessertQueries.selectAll().all())).toEqual([]);
  await db.close();
});
