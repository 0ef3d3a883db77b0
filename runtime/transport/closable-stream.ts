/**
 * A stream that connects when it is iterated, anew each time. Unlike a bare generator, it closes
 * at once when `return` is called while it waits for an item.
 */
export function closableStream<Item>(
  caller: AbortSignal | undefined,
  open: (signal: AbortSignal) => AsyncGenerator<Item, void, undefined>,
): AsyncIterable<Item> {
  return {
    [Symbol.asyncIterator]() {
      const controller = new AbortController();
      const onAbort = (): void => controller.abort(caller?.reason);
      if (caller?.aborted) onAbort();
      caller?.addEventListener('abort', onAbort);
      const items = open(controller.signal);
      const done = { done: true, value: undefined } as const;
      let isClosed = false;
      const release = (): void => caller?.removeEventListener('abort', onAbort);
      return {
        async next() {
          try {
            const step = await items.next();
            if (step.done) release();
            return step;
          } catch (error) {
            release();
            if (isClosed) return done;
            throw error;
          }
        },
        async return() {
          isClosed = true;
          release();
          controller.abort();
          await items.return();
          return done;
        },
      };
    },
  };
}
