import { Kind, print, type FragmentDefinitionNode } from 'graphql';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { compareText } from '../../ir/names.js';
import { placeOf } from '../placed-source.js';
import { findLongChains } from './long-chains.js';
import type { Definition, ParsedFile } from './parse-documents.js';

/** A definition with the fragments that it needs. */
export interface LinkedDefinition extends Definition {
  /** Every fragment that it reaches, in the order in which they are first spread. */
  readonly reaches: readonly Definition[];
  /** It, or a fragment that it reaches, spreads one that is missing, in a cycle or in too long a chain. */
  readonly isBroken: boolean;
}

export interface LinkedDocuments {
  /** Fragments first, each after those that it spreads; then operations. Otherwise by name. */
  readonly definitions: readonly LinkedDefinition[];
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
}

/** Resolves spreads across all files. */
export function linkDefinitions(
  files: readonly ParsedFile[],
  report: (diagnostic: Diagnostic) => void,
): LinkedDocuments {
  const all = files.flatMap((file) => file.definitions);
  const isFragment = ({ node }: Definition): boolean => node.kind === Kind.FRAGMENT_DEFINITION;
  const fragments = byName(all.filter(isFragment), report);
  const operations = byName(
    all.filter((definition) => !isFragment(definition)),
    report,
  );
  const unreadable = files.flatMap((file) => file.unreadable);
  const tooLong = findLongChains(fragments, report);
  const linked = new Map<Definition, LinkedDefinition>();
  const open = new Set<Definition>();

  function link(definition: Definition): LinkedDefinition {
    const known = linked.get(definition);
    if (known) return known;
    open.add(definition);
    const reaches = new Set<Definition>();
    let isBroken = false;
    for (const spread of definition.spreads) {
      const name = spread.name.value;
      const target = fragments.get(name);
      if (target && tooLong.has(target)) {
        isBroken = true;
        continue;
      }
      if (target && !open.has(target)) {
        const inner = link(target);
        for (const reached of [target, ...inner.reaches]) reaches.add(reached);
        isBroken ||= inner.isBroken;
        continue;
      }
      isBroken = true;
      if (target) {
        const cycle = [...open].slice([...open].indexOf(target)).map((each) => each.name);
        const message = `The fragment \`${name}\` spreads itself: ${[...cycle, name].join(' > ')}.`;
        const hint = 'Write out as many levels as you need.';
        report(errorAt('graphql/fragment-cycle', message, placeOf(spread), hint));
      } else if (!unreadable.some((each) => each.isFragment && each.name === name)) {
        const message = `There is no fragment \`${name}\`.`;
        const hint = didYouMean(name, fragments.keys()) ?? 'Add its file to `documents`.';
        report(errorAt('graphql/unknown-fragment', message, placeOf(spread), hint));
      }
    }
    open.delete(definition);
    const result = { ...definition, reaches: [...reaches], isBroken };
    linked.set(definition, result);
    return result;
  }

  const nodes = new Map<string, FragmentDefinitionNode>();
  for (const definition of [...fragments.values(), ...operations.values()]) {
    if (tooLong.has(definition)) continue;
    link(definition);
    if (definition.node.kind === Kind.FRAGMENT_DEFINITION)
      nodes.set(definition.name, definition.node);
  }
  return { definitions: [...linked.values()], fragments: nodes };
}

/** Sorted by name. A definition that is repeated word for word counts once. */
function byName(
  definitions: readonly Definition[],
  report: (diagnostic: Diagnostic) => void,
): Map<string, Definition> {
  const named = new Map<string, Definition>();
  for (const definition of definitions.toSorted((a, b) => compareText(a.name, b.name))) {
    const { name, node } = definition;
    const first = named.get(name);
    if (first === undefined) {
      named.set(name, definition);
    } else if (print(first.node) !== print(node)) {
      const kind = node.kind === Kind.FRAGMENT_DEFINITION ? 'fragments' : 'operations';
      const message = `Two different ${kind} are called \`${name}\`.`;
      const related = [{ message: 'The first is here.', at: placeOf(first.node) }];
      report(errorAt('graphql/duplicate-name', message, placeOf(node), 'Rename one.', related));
    }
  }
  return named;
}
