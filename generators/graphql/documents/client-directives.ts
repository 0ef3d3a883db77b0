import {
  Kind,
  print,
  visit,
  type DirectiveNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  type SelectionNode,
} from 'graphql';
import { warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { placeOf } from '../placed-source.js';
import { inlineFragmentArguments, variablesIn } from './fragment-arguments.js';
import { markRewritten, spreadsIn, type Definition, type ParsedFile } from './parse-documents.js';
import { TYPENAME } from './prepare-definition.js';

const APOLLO = 'client connection export nonreactive unmask';
const RELAY = `alias appendEdge appendNode argumentDefinitions arguments assignable catch
  dangerously_unaliased_fixme deleteEdge deleteRecord inline no_inline preloadable prependEdge prependNode
  raw_response_type refetchable relay required stream_connection throwOnFieldError updatable waterfall`;
const TADA_AND_URQL = '_optional _relayPagination _required _simplePagination _unmask';

/** Directives that their own client acts on, and never sends. */
const CLIENT_DIRECTIVES = new Set(`${APOLLO} ${RELAY} ${TADA_AND_URQL}`.split(/\s+/));

/** The documents as a server is to see them. A directive that the schema declares is the server's. */
export function withoutClientDirectives(
  files: readonly ParsedFile[],
  schema: GraphQLSchema,
  report: (diagnostic: Diagnostic) => void,
): readonly ParsedFile[] {
  const all = files.flatMap(({ definitions }) => definitions);
  const isClients = (name: string): boolean =>
    CLIENT_DIRECTIVES.has(name) && !schema.getDirective(name);
  const mentions = ({ text }: Definition): boolean =>
    [...text.matchAll(/@(\w+)/g)].some(([, name = '']) => isClients(name));
  if (!all.some(mentions)) return files;

  const warned = new Set(['arguments', 'argumentDefinitions']);
  function warn(directive: DirectiveNode): void {
    const name = directive.name.value;
    if (warned.has(name)) return;
    warned.add(name);
    const message =
      name === 'client'
        ? '`@client` marks what another client resolves by itself, so that is left out.'
        : `\`@${name}\` is for another client's cache, and is left out.`;
    const hint = "Tenon's types describe what the server sends.";
    report(warningAt('graphql/ignored-directive', message, placeOf(directive), hint));
  }
  function isLocal({ directives = [] }: SelectionNode): boolean {
    const mark = directives.find(({ name }) => name.value === 'client' && isClients('client'));
    if (mark) warn(mark);
    return mark !== undefined;
  }

  const written = fragmentsOf(all);
  function rewrite(definition: Definition): Definition[] {
    const inlined = isClients('argumentDefinitions')
      ? inlineFragmentArguments(definition, written)
      : definition.node;
    if (inlined === definition.node && !mentions(definition)) return [definition];
    const isOperation = inlined.kind === Kind.OPERATION_DEFINITION;
    if (isOperation && inlined.selectionSet.selections.every(isLocal)) return [];
    const node = visit(inlined, {
      SelectionSet(set) {
        const selections = set.selections.filter((selection) => !isLocal(selection));
        if (selections.length === set.selections.length) return undefined;
        const name = { ...TYPENAME.name, ...(set.loc && { loc: set.loc }) };
        return { ...set, selections: selections.length > 0 ? selections : [{ ...TYPENAME, name }] };
      },
      Directive(directive) {
        if (!isClients(directive.name.value)) return undefined;
        warn(directive);
        return null;
      },
    });
    return [withNode(definition, node)];
  }
  const rewritten = new Map(all.map((definition) => [definition, rewrite(definition)]));

  const kept = [...rewritten.values()].flat();
  const sent = fragmentsOf(kept);
  function finish(before: Definition, after: Definition): Definition[] {
    const { node } = after;
    // A fragment on a type of the local schema was only ever spread in what is now left out.
    if (node.kind === Kind.FRAGMENT_DEFINITION) {
      const isLocalType = warned.has('client') && !schema.getType(node.typeCondition.name.value);
      const spreads = (one: Definition): boolean =>
        one.spreads.some(({ name }) => name.value === after.name);
      return isLocalType && all.some(spreads) && !kept.some(spreads) ? [] : [after];
    }
    // Servers refuse an operation with a variable that only a client directive used.
    const [was, is] = [variablesIn(before.node, written), variablesIn(node, sent)];
    const variableDefinitions = (node.variableDefinitions ?? []).filter(
      ({ variable: { name } }) => is.has(name.value) || !was.has(name.value),
    );
    const isSame = variableDefinitions.length === (node.variableDefinitions?.length ?? 0);
    return [isSame ? after : withNode(after, { ...node, variableDefinitions })];
  }
  return files.map((file) => ({
    ...file,
    definitions: file.definitions.flatMap((before) =>
      (rewritten.get(before) ?? []).flatMap((after) => finish(before, after)),
    ),
  }));
}

function withNode(definition: Definition, node: ExecutableDefinitionNode): Definition {
  return {
    ...definition,
    node: markRewritten(node),
    text: print(node),
    spreads: spreadsIn(node.selectionSet),
  };
}

function fragmentsOf(definitions: readonly Definition[]): Map<string, FragmentDefinitionNode> {
  return new Map(
    definitions.flatMap(({ name, node }) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[name, node]] : [],
    ),
  );
}
