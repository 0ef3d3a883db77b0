// Preloaded into each measured process.
process.on('exit', () => {
  const { writeFileSync } = process.getBuiltinModule('node:fs');
  writeFileSync(String(process.env['BENCH_USAGE_FILE']), JSON.stringify(process.resourceUsage()));
});
