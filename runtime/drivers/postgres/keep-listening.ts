import type { ChannelListener } from './backend.js';
import { isPooled, type OwnClient } from './pool.js';

const LONGEST_PAUSE_MS = 5000;
/** A connection that the network drops raises no error, so it is pinged this often. */
const HEARTBEAT_MS = 15_000;
/** A pooler in transaction mode passes no notification on, so watches read again this often. */
const POOLED_POLL_MS = 2000;

/** Listens on a connection of its own, and on a new one whenever that is lost, until stopped. */
export function keepListening(
  createClient: () => OwnClient,
  channel: string,
  listener: ChannelListener,
): () => Promise<void> {
  let current: OwnClient | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;

  function schedule(step: () => unknown, delayMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(step, delayMs);
  }

  async function drop(): Promise<void> {
    const client = current;
    current = undefined;
    clearTimeout(timer);
    await client?.end().catch(() => undefined);
  }

  function connect(): void {
    const client = (current = createClient());
    let mayMiss = false;
    function lost(): void {
      if (current !== client) return;
      void drop();
      // Jitter keeps instances that lost the server together from all reconnecting at once.
      const pause = Math.min(50 * 2 ** failures++, LONGEST_PAUSE_MS);
      schedule(connect, pause * (0.5 + Math.random() / 2));
    }
    /** Listening twice is harmless, so the same statement serves as the heartbeat. */
    async function listen(isFirst: boolean): Promise<void> {
      schedule(lost, HEARTBEAT_MS);
      try {
        if (isFirst) await client.connect();
        if (isFirst) mayMiss = await isPooled(client);
        await client.query({ text: `LISTEN ${channel}` });
      } catch {
        return lost();
      }
      if (current !== client) return;
      failures = 0;
      schedule(() => listen(false), mayMiss ? POOLED_POLL_MS : HEARTBEAT_MS);
      if (isFirst || mayMiss) listener.ready();
    }
    client.on('error', lost);
    client.on('end', lost);
    client.on(
      'notification',
      ({ payload = '' }) => current === client && listener.message(payload),
    );
    void listen(true);
  }

  connect();
  return drop;
}
