import { openSqlite } from 'tenon-codegen/node';
import { openPostgres } from 'tenon-codegen/postgres';
import { onTestFinished } from 'vitest';
import { engines } from '../../postgres/servers.js';
import { generateProject, scratchFolder } from '../../support/project.js';
import { sql } from './world.js';

/** Each engine's name and dialect, and a function that gives a way to open one new database again and again. */
export const everyEngine = [
  [
    'SQLite',
    'sqlite',
    async () => {
      const path = `${scratchFolder()}/app.db`;
      return () => openSqlite(path);
    },
  ],
  ...engines.map(([name, empty]) => [
    name,
    'postgres',
    async () => {
      const source = await empty();
      return () => openPostgres(source);
    },
  ]),
];

/** Generates a project once. Gives a way to start apps on it, whose client's methods give what `answers` has. */
export function appsOf(dialect, newDatabase, files, config) {
  let generating;
  return async () => {
    generating ??= generateProject(files, { sql: { dialect }, ...config });
    const { createApp } = await (await generating).load();
    const openDriver = await newDatabase();
    const answers = {};
    const answer = (method) => async (args) => {
      const given = answers[method];
      return structuredClone(typeof given === 'function' ? await given(args) : given);
    };
    const client = new Proxy({}, { get: (_, method) => answer(method) });
    async function open() {
      const app = await createApp({ driver: await openDriver(), apis: { api: { client } } });
      onTestFinished(() => app.close());
      return { app, ...app.repositories, query: (text) => sql(app, text) };
    }
    return { answers, open, ...(await open()) };
  };
}
