import {
  FieldsOnCorrectTypeRule,
  FragmentsOnCompositeTypesRule,
  getEnterLeaveForKind,
  GraphQLError,
  Kind,
  KnownArgumentNamesRule,
  KnownDirectivesRule,
  KnownTypeNamesRule,
  NoDeprecatedCustomRule,
  NoUndefinedVariablesRule,
  NoUnusedVariablesRule,
  OverlappingFieldsCanBeMergedRule,
  PossibleFragmentSpreadsRule,
  ProvidedRequiredArgumentsRule,
  ScalarLeafsRule,
  SingleFieldSubscriptionsRule,
  TypeInfo,
  UniqueArgumentNamesRule,
  UniqueDirectivesPerLocationRule,
  UniqueInputFieldNamesRule,
  UniqueVariableNamesRule,
  ValidationContext,
  ValuesOfCorrectTypeRule,
  VariablesAreInputTypesRule,
  VariablesInAllowedPositionRule,
  visit,
  visitInParallel,
  visitWithTypeInfo,
  type ASTVisitor,
  type DocumentNode,
  type ExecutableDefinitionNode,
  type GraphQLSchema,
  type ValidationRule,
} from 'graphql';
import {
  errorAt,
  isError,
  type Diagnostic,
  type DiagnosticCode,
} from '../../diagnostics/diagnostic.js';
import { placeOf } from '../placed-source.js';
import { tooManyComparisons } from './check-size.js';
import { explainError } from './explain-error.js';
import type { LinkedDefinition } from './link-definitions.js';
import { mayHold } from './parse-documents.js';

/** The specification's rules for one definition. Those for a whole document are the linker's. */
const RULES: readonly (readonly [DiagnosticCode, ...ValidationRule[]])[] = [
  ['graphql/unknown-type', KnownTypeNamesRule],
  ['graphql/unknown-field', FieldsOnCorrectTypeRule],
  ['graphql/unknown-argument', KnownArgumentNamesRule],
  ['graphql/unknown-directive', KnownDirectivesRule],
  ['graphql/unknown-variable', NoUndefinedVariablesRule],
  ['graphql/unused-variable', NoUnusedVariablesRule],
  ['graphql/missing-argument', ProvidedRequiredArgumentsRule],
  [
    'graphql/wrong-type',
    ValuesOfCorrectTypeRule,
    VariablesAreInputTypesRule,
    VariablesInAllowedPositionRule,
  ],
  [
    'graphql/invalid-selection',
    FragmentsOnCompositeTypesRule,
    PossibleFragmentSpreadsRule,
    ScalarLeafsRule,
    SingleFieldSubscriptionsRule,
  ],
  [
    'graphql/duplicate-name',
    UniqueArgumentNamesRule,
    UniqueDirectivesPerLocationRule,
    UniqueInputFieldNamesRule,
    UniqueVariableNamesRule,
  ],
  ['graphql/deprecated', NoDeprecatedCustomRule],
];

/** Validates one definition at a time, so that a fragment is walked once however often it is spread. */
export class DefinitionValidator {
  readonly #schema: GraphQLSchema;
  readonly #fragments: DocumentNode;
  #visitor: ASTVisitor | undefined;
  /** The rule that fields can be merged, for the definition at hand. */
  #merging: ASTVisitor | undefined;
  #found: { code: DiagnosticCode; error: GraphQLError; parent: string | undefined }[] = [];

  constructor(schema: GraphQLSchema, fragments: Iterable<ExecutableDefinitionNode>) {
    this.#schema = schema;
    this.#fragments = { kind: Kind.DOCUMENT, definitions: [...fragments] };
  }

  validate({ name, node, isBroken }: LinkedDefinition): Diagnostic[] {
    if (node.kind === Kind.OPERATION_DEFINITION && !this.#schema.getRootType(node.operation)) {
      const message = `The schema has no ${node.operation} type.`;
      const hint = 'Check that `graphql` names every file of the schema.';
      return [errorAt('graphql/unknown-type', message, placeOf(node), hint)];
    }
    this.#found = [];
    this.#merging = undefined;
    try {
      visit(node, (this.#visitor ??= this.#createVisitor()));
    } catch (error) {
      this.#visitor = undefined;
      // The rule for subscriptions throws when a variable decides on the root field.
      if (!(error instanceof GraphQLError)) throw error;
      if (error.nodes === undefined) return [tooManyComparisons(name, placeOf(node))];
      this.#found.push({ code: 'graphql/invalid-selection', error, parent: undefined });
    }
    const diagnostics = this.#found
      // A missing fragment may be what uses the variable.
      .filter(({ code }) => !isBroken || code !== 'graphql/unused-variable')
      .map((found) => explainError(found, node, this.#schema));
    // Rules remember what they have compared, and would not report it for the next definition.
    if (diagnostics.some(isError)) this.#visitor = undefined;
    return diagnostics;
  }

  #createVisitor(): ASTVisitor {
    const typeInfo = new TypeInfo(this.#schema);
    const shared = new ValidationContext(this.#schema, this.#fragments, typeInfo, () => undefined);
    const findUsages = shared.getVariableUsages.bind(shared);
    // Finding them is a second walk, and most fragments have none.
    shared.getVariableUsages = (node) => (mayHold(node, /\$/) ? findUsages(node) : []);
    const contextFor = (code: DiagnosticCode): ValidationContext => {
      const context = Object.create(shared) as ValidationContext;
      context.reportError = (error) => {
        this.#found.push({ code, error, parent: typeInfo.getParentType()?.name });
      };
      return context;
    };
    const visitors = RULES.flatMap(([code, ...rules]) =>
      rules.map((rule) => rule(contextFor(code))),
    );
    // Each instance of this rule has a budget of comparisons, which definitions must not share.
    const merging = contextFor('graphql/invalid-selection');
    visitors.push({
      SelectionSet: (...visited) => {
        this.#merging ??= OverlappingFieldsCanBeMergedRule(merging);
        getEnterLeaveForKind(this.#merging, Kind.SELECTION_SET).enter?.(...visited);
      },
    });
    return visitWithTypeInfo(typeInfo, visitInParallel(visitors));
  }
}
