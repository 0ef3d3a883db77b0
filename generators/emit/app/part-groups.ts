import type { Entry, Tree } from '../../ir/app.js';

/** Below this many nodes in all its parts, an entry is easier to read when it is printed whole. */
const FEWEST_NODES = 100;

/** Parts of several entries that have equal trees, down to those of the parts that they name. */
export interface PartGroup {
  /** The first entry that has it. */
  readonly entry: Entry;
  readonly name: string;
  readonly tree: Tree;
}

interface Member extends PartGroup {
  readonly inner: readonly string[];
  readonly siblings: ReadonlyMap<string, Member>;
  group: number;
}

/** For each large entry, the parts that it has in common with another, by its names for them. */
export function groupParts(entries: readonly Entry[]): Map<Entry, Map<string, PartGroup>> {
  let numberOf = numbering();
  const members = entries.flatMap((entry) => {
    const siblings = new Map<string, Member>();
    let nodes = 0;
    for (const { name, tree } of entry.parts) {
      const inner: string[] = [];
      const text = JSON.stringify(
        [entry.api, typeNameOf(name), tree],
        (_, node?: Partial<Tree>) => {
          if (node?.kind !== undefined) nodes++;
          return node?.kind === 'part' && node.name !== undefined ? inner.push(node.name) : node;
        },
      );
      siblings.set(name, { entry, name, tree, inner, siblings, group: numberOf(text) });
    }
    return nodes < FEWEST_NODES ? [] : [...siblings.values()];
  });

  // Parts may name each other in a circle, so groups are split by what they name until none splits.
  const count = (): number => new Set(members.map(({ group }) => group)).size;
  for (let before = 0; before < (before = count());) {
    numberOf = numbering();
    const next = members.map(({ group, inner, siblings }) =>
      numberOf([group, ...inner.map((name) => siblings.get(name)?.group)].join()),
    );
    members.forEach((member, index) => (member.group = next[index] ?? 0));
  }

  const firsts = new Map<number, Member>();
  const repeated = new Set<number>();
  for (const member of members) {
    const first = firsts.get(member.group) ?? member;
    firsts.set(member.group, first);
    if (first.entry !== member.entry) repeated.add(member.group);
  }
  const groups = new Map<Entry, Map<string, PartGroup>>();
  for (const { entry, name, tree, group } of members) {
    const first = firsts.get(group);
    // Only these kinds are sure to have a plan.
    if (first && repeated.has(group) && ['model', 'object', 'union'].includes(tree.kind))
      groups.set(entry, (groups.get(entry) ?? new Map<string, PartGroup>()).set(name, first));
  }
  return groups;
}

/** A part's name without the number that tells it from others of its type. */
export function typeNameOf(part: string): string {
  return part.replace(/ \d+$/, '');
}

function numbering(): (text: string) => number {
  const numbers = new Map<string, number>();
  return (text) => numbers.get(text) ?? numbers.set(text, numbers.size).size - 1;
}
