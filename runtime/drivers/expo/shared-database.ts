import type { ChangeListener, Connection, Driver } from '../../database/driver.js';
import { retryWhileBusy } from '../../database/retry-while-busy.js';
import { Mutex } from '../../database/sessions/mutex.js';
import type { ExpoConnection } from './expo-connection.js';

interface Client {
  readonly listeners: Set<ChangeListener>;
  readonly locks: Set<string>;
}

interface Shared {
  readonly connection: Promise<ExpoConnection>;
  readonly clients: Set<Client>;
  readonly activity: { started: number; running: number; stallTimeoutMs: number };
  readonly mutex: Mutex;
}

const open = new Map<unknown, Shared>();

/**
 * Makes one more client of a database. An app opens a second after each Fast Refresh, or in a
 * background task. They take turns on one connection, as expo-sqlite's web build has no file locks.
 */
export async function joinDatabase(
  key: unknown,
  connect: () => Promise<ExpoConnection>,
  busyTimeoutMs: number,
): Promise<Driver> {
  const shared = open.get(key) ?? share(connect(), busyTimeoutMs);
  open.set(key, shared);
  const { clients, activity, mutex } = shared;
  const client: Client = { listeners: new Set(), locks: new Set() };
  clients.add(client);
  const connection = await shared.connection.catch((error: unknown) => {
    open.delete(key);
    throw error;
  });

  const execute: Connection['execute'] = async (statement, parameters) => {
    activity.started++;
    activity.running++;
    try {
      return await retryWhileBusy(() => connection.execute(statement, parameters), busyTimeoutMs);
    } finally {
      activity.running--;
    }
  };
  return {
    dialect: 'sqlite',
    async execute(statement, parameters) {
      await mutex.take();
      try {
        return await execute(statement, parameters);
      } finally {
        mutex.release();
      }
    },
    async reserve() {
      await mutex.take();
      return { execute, release: () => mutex.release() };
    },
    publish(tables) {
      for (const other of [...clients])
        if (other !== client) for (const listener of [...other.listeners]) listener(tables);
    },
    subscribe(listener) {
      client.listeners.add(listener);
      return () => client.listeners.delete(listener);
    },
    tryLock(name) {
      if ([...clients].some(({ locks }) => locks.has(name))) return undefined;
      client.locks.add(name);
      let isHeld = true;
      return () => {
        if (isHeld) client.locks.delete(name);
        isHeld = false;
      };
    },
    async close() {
      if (!clients.delete(client) || clients.size > 0) return;
      open.delete(key);
      await connection.close();
    },
  };
}

function share(connection: Promise<ExpoConnection>, stallTimeoutMs: number): Shared {
  const activity = { started: 0, running: 0, stallTimeoutMs };
  return { connection, clients: new Set(), activity, mutex: new Mutex(activity) };
}
