// Preloaded into the server and its projects. On SIGUSR2, each says what it holds after a collection.
process.on('SIGUSR2', async () => {
  const { setTimeout: sleep } = process.getBuiltinModule('node:timers/promises');
  const { user, system } = process.cpuUsage();
  // The second collection takes what finalizers let go after the first.
  globalThis.gc?.();
  await sleep(100);
  globalThis.gc?.();
  const { heapUsed, external, rss } = process.memoryUsage();
  console.error(JSON.stringify({ held: heapUsed + external, rss, cpu: (user + system) / 1000 }));
});
console.error(JSON.stringify({ pid: process.pid }));
