import type { InferenceDialect } from './dialect.js';
import { NO_FACTS } from './facts.js';
import { inferQuery } from './infer-query.js';
import { ParameterUses } from './parameter-uses.js';
import type { QueryNode } from './query-tree.js';
import { NO_SOURCES, type Observer, type Output, type Pass, type Star } from './scope.js';

export interface Inferred {
  readonly columns: readonly Output[];
  readonly uses: ParameterUses;
  readonly stars: readonly Star[];
}

/**
 * Runs the inference pass over one statement. The first run, without `parameters`, finds how they
 * are used. The second, given their types, infers the columns that depend on them. May throw
 * `CannotFollow`.
 */
export function inferStatement(
  query: QueryNode,
  dialect: InferenceDialect,
  parameters: Pass['parameters'] = [],
  observer?: Observer,
): Inferred {
  const uses = new ParameterUses();
  const pass: Pass = {
    dialect,
    parameters,
    uses,
    stars: new Map(),
    existsFacts: new Map(),
    singleGroups: new Set(),
    observer,
    nextId: 1,
  };
  const { columns } = inferQuery(query, {
    pass,
    level: { id: 0, windows: undefined, references: 0, aggregated: false },
    sources: NO_SOURCES,
    commonTables: new Map(),
    facts: NO_FACTS,
  });
  return { columns, uses, stars: [...pass.stars.values()] };
}
