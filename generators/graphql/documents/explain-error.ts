import {
  Kind,
  type ASTNode,
  type ExecutableDefinitionNode,
  type GraphQLError,
  type GraphQLSchema,
} from 'graphql';
import {
  errorAt,
  warningAt,
  type Diagnostic,
  type DiagnosticCode,
} from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { placeOf, reword } from '../placed-source.js';

const HINTS: Partial<Record<DiagnosticCode, string>> = {
  'graphql/unknown-type': 'Check the name against the schema.',
  'graphql/unknown-field': 'If the server has it, update the schema with `tenon pull`.',
  'graphql/unknown-argument': 'Remove it, or update the schema with `tenon pull`.',
  'graphql/unknown-directive': 'Remove it, or declare it in the schema.',
  'graphql/unknown-variable': "Declare it after the operation's name.",
  'graphql/unused-variable': 'Use it or remove it: servers refuse such an operation.',
  'graphql/missing-argument': 'Pass a value or a variable for it.',
  'graphql/wrong-type': 'Use the type that the schema asks for.',
  'graphql/invalid-selection': 'Change the selection to fit the type that it is on.',
  'graphql/duplicate-name': 'Remove or rename one.',
};

interface Found {
  readonly code: DiagnosticCode;
  readonly error: GraphQLError;
  /** The type whose fields were being selected. */
  readonly parent: string | undefined;
}

/** One of graphql-js's validation errors as a diagnostic. */
export function explainError(
  { code, error, parent }: Found,
  definition: ExecutableDefinitionNode,
  schema: GraphQLSchema,
): Diagnostic {
  const [node = definition, ...others] = error.nodes ?? [];
  const at = placeOf(node);
  if (code === 'graphql/deprecated') {
    const [subject = '', ...reason] = error.message.split(' is deprecated. ');
    const message = `${reword(subject).replace(/(?<=field )[\w.]+$/, '`$&`')} is deprecated.`;
    return warningAt(code, message, at, reason.join(' is deprecated. '));
  }
  const [message = '', advice] = reword(error.message).split(/ (?=Did you mean|Use different)/);
  const isAboutFragment = advice?.includes('inline fragment');
  const closest = isAboutFragment ? undefined : suggest(code, node, parent, definition, schema);
  const related = others
    .filter((other) => other !== definition)
    .slice(0, 3)
    .map((other) => ({ message: 'This takes part.', at: placeOf(other) }));
  const hint = closest ?? advice ?? HINTS[code];
  return errorAt(code, message, at, hint, related.length > 0 ? related : undefined);
}

function suggest(
  code: DiagnosticCode,
  node: ASTNode,
  parent: string | undefined,
  definition: ExecutableDefinitionNode,
  schema: GraphQLSchema,
): string | undefined {
  if (code === 'graphql/unknown-field' && node.kind === Kind.FIELD) {
    const type = schema.getType(parent ?? '');
    const names = type && 'getFields' in type ? Object.keys(type.getFields()) : [];
    return didYouMean(node.name.value, [...names, '__typename']);
  }
  if (code === 'graphql/unknown-type' && node.kind === Kind.NAMED_TYPE) {
    return didYouMean(node.name.value, Object.keys(schema.getTypeMap()));
  }
  if (code === 'graphql/unknown-directive' && node.kind === Kind.DIRECTIVE) {
    if (schema.getDirective(node.name.value)) return 'Move it to where the schema allows it.';
    return didYouMean(`@${node.name.value}`, schema.getDirectives().map(String));
  }
  if (code === 'graphql/unknown-variable' && node.kind === Kind.VARIABLE) {
    if (definition.kind !== Kind.OPERATION_DEFINITION) return undefined;
    const names = definition.variableDefinitions?.map(({ variable }) => `$${variable.name.value}`);
    return didYouMean(`$${node.name.value}`, names ?? []);
  }
  return undefined;
}
