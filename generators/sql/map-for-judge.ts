import type { Judge } from './judge.js';

/** Does work that needs the judge: all at once if it takes that, or else in turn. */
export async function mapForJudge<Item, Result>(
  judge: Judge,
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  if (judge.takesMany) return Promise.all(items.map(work));
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}
