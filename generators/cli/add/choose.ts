import { createInterface } from 'node:readline/promises';
import { printable } from '../../diagnostics/excerpt.js';
import { namedRoutes } from '../../draft/layer/draft-entries.js';
import type { Entity } from '../../draft/resources/entities.js';

/** Lists the entities. On a terminal it then asks which to add, by number or by name. */
export async function chooseEntities(entities: readonly Entity[]): Promise<string[]> {
  const sorted = entities.toSorted((left, right) => (left.name < right.name ? -1 : 1));
  const width = Math.max(0, ...sorted.map(({ name }) => name.length));
  const isAsking = process.stdin.isTTY && process.stdout.isTTY && sorted.length > 0;
  for (const [index, entity] of sorted.entries()) {
    const usual = namedRoutes(entity, false).filter((own) => own.usual !== undefined);
    const number = isAsking ? `${String(index + 1).padStart(3)}  ` : '';
    const entries = usual.map((own) => own.usual).join(', ');
    console.log(
      printable(
        `${number}${entity.name.padEnd(width)}  ${entries.padEnd(34)}  ${usual[0]?.route.endpoint.route ?? ''}`,
      ),
    );
  }
  if (!isAsking) {
    if (sorted.length > 0)
      console.log('\nName those that you want, or add --all. Nothing was written.');
    return [];
  }
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal
    .question('\nWhich do you want? (numbers or names) ')
    .catch(() => '');
  terminal.close();
  return answer
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) => sorted[Number(word) - 1]?.name ?? word);
}
