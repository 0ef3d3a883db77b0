import type { ValueType } from '../../ir/database.js';
import type { JsonBuilder, JsonDialect } from '../infer/dialect.js';
import { storedKinds } from '../infer/value-types.js';

const BUILDERS = new Map<string, JsonBuilder>([
  ['json_object', 'object'],
  ['json_array', 'tuple'],
  ['json_group_array', 'list'],
  ['json_group_object', 'record'],
  ['json', 'same'],
]);
/** The other functions whose result is JSON, and not a value taken from it. */
const GIVES_JSON = /^(->|json_(insert|replace|set|array_insert|remove|patch|quote))$/;
const ANY_JSON: ValueType = { kind: 'json', built: { kind: 'any' } };

export const SQLITE_JSON: JsonDialect = {
  builder: (name) => BUILDERS.get(name),
  result(built, [first], name) {
    if (built) return { kind: 'json', built };
    if (name === 'json' && first?.constants?.join() === '[]')
      return { kind: 'json', built: { kind: 'tuple', items: [] } };
    if (name === 'json' && first?.type.kind === 'json')
      return { ...first.type, built: { kind: 'any' } };
    return BUILDERS.has(name) || GIVES_JSON.test(name) ? ANY_JSON : undefined;
  },
  inside({ type }, expr) {
    // A blob can only be JSONB here, and what is extracted from JSON may be JSON itself.
    const isExtracted = expr?.kind === 'call' && expr.name === 'json_extract';
    const isFromEach = expr?.kind === 'column' && expr.name === 'value' && type.kind === 'union';
    return isExtracted || isFromEach || storedKinds(type).includes('bytes') ? ANY_JSON : type;
  },
};
