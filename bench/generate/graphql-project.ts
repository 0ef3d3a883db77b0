import { seeded, times } from './seeded.js';
import type { Files } from './workspace.js';

const FIELDS = 12;
const SCALARS = ['String', 'String!', 'Int', 'Int!', 'Float', 'Boolean!', '[String!]!'];

/** For every four operations: a file, a type, an enum, an input and two fragments. */
export function graphqlProject(operations: number): Files {
  const dice = seeded();
  const count = operations / 4;
  const links = times(count, () => ({ parent: dice.below(count), child: dice.below(count) }));
  const types = links.map(
    ({ parent, child }, n) => `
"Entity number ${n}."
type Entity${n} {
  id: ID!
  state: State${n}!
${times(FIELDS, (field) => `  field${field}: ${dice.pick(SCALARS)}`).join('\n')}
  parent: Entity${parent}
  children(first: Int): [Entity${child}!]!
}
enum State${n} { DRAFT LIVE ARCHIVED }
input Entity${n}Input { state: State${n} ${times(6, (field) => `field${field}: ${dice.pick(SCALARS)}`).join(' ')} }
type Entity${n}Page { items: [Entity${n}!]! total: Int! }`,
  );
  const queries = times(
    count,
    (n) => `entity${n}(id: ID!): Entity${n} entities${n}(page: Int): Entity${n}Page!`,
  );
  const mutations = times(
    count,
    (n) => `save${n}(input: Entity${n}Input!): Entity${n}! remove${n}(id: ID!): Boolean!`,
  );
  const documents = links.map(({ parent, child }, n) => [
    `queries/entity${n}.graphql`,
    `fragment Brief${n} on Entity${n} { id state field0 field1 field2 }
fragment Full${n} on Entity${n} {
  ${times(FIELDS, (field) => `field${field}`).join(' ')}
  ...Brief${n}
  parent { ...Brief${parent} }
  children(first: 10) { ...Brief${child} }
}
query Get${n}($id: ID!) { entity${n}(id: $id) { ...Full${n} } }
query List${n}($page: Int) { entities${n}(page: $page) { total items { ...Brief${n} } } }
mutation Save${n}($input: Entity${n}Input!) { save${n}(input: $input) { ...Full${n} } }
mutation Remove${n}($id: ID!) { remove${n}(id: $id) }
`,
  ]);
  const roots = `type Query {\n${queries.join('\n')}\n}\ntype Mutation {\n${mutations.join('\n')}\n}`;
  return {
    'codegen.ts': `export default { apis: { api: { graphql: 'schema/api.graphql', documents: 'queries/*.graphql' } } };`,
    'schema/api.graphql': [roots, ...types].join('\n'),
    ...Object.fromEntries(documents),
  };
}
