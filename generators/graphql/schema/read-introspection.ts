import {
  buildClientSchema,
  GraphQLSchema,
  specifiedDirectives,
  type IntrospectionQuery,
} from 'graphql';
import { parse as parseJson, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { words } from '../../ir/names.js';
import { positionFinder } from '../../ir/position-finder.js';
import type { Position, SourceFile } from '../../ir/source.js';
import { DEEPEST_NESTING } from '../placed-source.js';

const HINT = 'Download the schema again, for example with `tenon pull`.';

/** The schema in an introspection result, with or without its `data` wrapper. */
export function schemaFromIntrospection(result: unknown): GraphQLSchema {
  const wrapper = Object(result) as { data?: unknown };
  const body = Object(wrapper.data ?? wrapper) as Partial<IntrospectionQuery>;
  const found = body.__schema ?? (body as IntrospectionQuery['__schema']);
  if (!Array.isArray(found.types)) throw new Error('It holds no `__schema` with `types`.');
  if (isDeeperThan(found, DEEPEST_NESTING))
    throw new Error(`It is nested more than ${DEEPEST_NESTING} levels deep.`);
  // Some servers give null for an empty list, and some leave out the standard directives.
  const types = found.types.map((type) => ({ ...type, interfaces: type.interfaces ?? [] }));
  const schema = buildClientSchema({ __schema: { ...found, types } }, { assumeValid: true });
  const missing = specifiedDirectives.filter(({ name }) => !schema.getDirective(name));
  const directives = [...schema.getDirectives(), ...missing];
  return new GraphQLSchema({ ...schema.toConfig(), directives, assumeValid: true });
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(inner, levels - 1));
}

export function readIntrospection(
  file: SourceFile,
  diagnostics: Diagnostic[],
): GraphQLSchema | undefined {
  let result: unknown;
  try {
    result = JSON.parse(file.text);
  } catch {
    // The platform's message has no place that can be relied on.
    const errors: ParseError[] = [];
    parseJson(file.text, errors, { disallowComments: true });
    const cause = errors[0] && words(printParseErrorCode(errors[0].error)).join(' ').toLowerCase();
    const at = positionFinder(file)(errors[0]?.offset ?? 0);
    const message = `This is not valid JSON${cause ? `: ${cause}` : ''}.`;
    diagnostics.push(errorAt('graphql/invalid-introspection', message, at, HINT));
    return undefined;
  }
  try {
    return schemaFromIntrospection(result);
  } catch (error) {
    const isExplained = error instanceof Error && !(error instanceof TypeError);
    const cause = isExplained ? error.message.slice(0, 200) : 'A part of it is missing.';
    const message = `This is not a whole introspection result. ${cause}`;
    diagnostics.push(
      errorAt('graphql/invalid-introspection', message, positionFinder(file)(0), HINT),
    );
    return undefined;
  }
}

interface Container {
  /** The key that it stands under; for an item of a list, the list's. */
  readonly key: string;
  name?: { readonly text: string; readonly at: Position };
  readonly members: NonNullable<Container['name']>[];
}

/** Where each type and each `Type.field` is named, found without building a syntax tree. */
export function introspectionPlaces(file: SourceFile): Map<string, Position> {
  const place = positionFinder(file);
  const places = new Map<string, Position>();
  const open: Container[] = [];
  let key = '';
  for (const match of file.text.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?|[{}[\]]/g)) {
    const [token, text, colon] = match;
    const current = open.at(-1);
    if (colon !== undefined) {
      key = text ?? '';
    } else if (text !== undefined) {
      if (key === 'name' && current) current.name = { text, at: place(match.index + 1) };
    } else if (token === '{' || token === '[') {
      open.push({ key, members: [] });
    } else {
      open.pop();
      key = open.at(-1)?.key ?? '';
      if (current?.name === undefined) continue;
      const { name, members } = current;
      if (current.key === 'types') {
        places.set(name.text, name.at);
        for (const member of members) places.set(`${name.text}.${member.text}`, member.at);
      } else if (current.key === 'fields' || current.key === 'inputFields') {
        open.at(-2)?.members.push(name);
      }
    }
  }
  return places;
}
