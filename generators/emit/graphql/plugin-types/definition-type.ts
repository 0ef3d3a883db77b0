import type { Field, ObjectShape, Shape } from '../../../ir/api.js';
import { OTHER, OTHER_TYPE_PREFIX, SCHEMA_NAMESPACE } from '../../../ir/graphql.js';
import {
  code,
  globalName,
  group,
  importedType,
  join,
  literal,
  objectType,
  softLine,
  tallObjectType,
  trusted,
  typeMember,
  union,
  type Code,
} from '../../printer/index.js';
import { innermost, type ApiScope } from '../api-scope.js';
import { parsePluginType, type PluginMember, type PluginType } from './parse-plugin-type.js';

const KEYWORDS = ['null', 'undefined', 'never'];
const UNDEFINED: PluginType = { kind: 'name', text: 'undefined' };
const OTHER_VALUE: PluginType = { kind: 'literal', text: OTHER };

/**
 * One of the plugin's types, laid out. The shape that it was made from supplies what the plugin
 * leaves out: the order in which fields were selected, their descriptions, and `'%other'`.
 */
export function definitionType(
  text: string,
  shape: Shape,
  role: 'result' | 'variables',
  scope: ApiScope,
): Code {
  /** A whole value, or a whole item of a list. */
  function value(type: PluginType, shape: Shape, extra: readonly PluginType[] = []): Code {
    const parts = alternatives(type);
    const other = parts[0]?.kind === 'name' ? otherOf(innermost(shape)) : [];
    const absent = [...parts.filter(isAbsence), ...extra];
    const present = [...parts.filter((part) => !isAbsence(part)), ...other];
    const printed = [...present, ...absent].map((part) => single(part, shape));
    const isShort = present.length === 1 || present.every(({ kind }) => kind === 'name');
    if (!isShort) return union(printed);
    return isUnknown(present[0]) ? code`unknown` : join(printed, trusted(' | '));
  }

  function single(type: PluginType, shape: Shape): Code {
    switch (type.kind) {
      case 'literal':
        return literal(type.text.startsWith(OTHER_TYPE_PREFIX) ? OTHER : type.text);
      case 'name':
        // The plugin takes a selection that applies to no field of an object for an impossible one.
        return type.text === 'never' && innermost(shape).kind === 'object'
          ? object([], shape, objectType)
          : name(type.text);
      case 'array':
        return list(type.item, shape);
      case 'object':
        return object(type.members, shape, objectType);
      case 'union':
        return value(type, shape);
    }
  }

  function list(item: PluginType, shape: Shape): Code {
    const printed = value(item, shape);
    const isBare = item.kind === 'name' && otherOf(innermost(shape)).length === 0;
    if (isBare) return role === 'result' ? code`${printed}[]` : code`readonly ${printed}[]`;
    const array = globalName(role === 'result' ? 'Array' : 'ReadonlyArray');
    const objects = alternatives(item).filter(({ kind }) => kind === 'object');
    const isTall = objects.length > 1;
    return isTall ? group(code`${array}<${printed}${softLine}>`) : code`${array}<${printed}>`;
  }

  function object(members: readonly PluginMember[], shape: Shape, layout: typeof objectType): Code {
    if (members.length === 0) return code`${globalName('Record')}<string, never>`;
    const byKey = new Map(members.map((member) => [member.key, member]));
    const fields = mergedFields(byKey, innermost(shape));
    return layout(
      fields.map(({ key, shape, optional, description }) => {
        const member = byKey.get(key);
        if (member === undefined) throw new Error(`The plugin left out ${key} in ${text}`);
        const mayBeUndefined = role === 'variables' && optional && shape.kind !== 'nullable';
        const type =
          key === '__typename'
            ? union(alternatives(member.type).map((part) => single(part, shape)))
            : value(member.type, shape, mayBeUndefined ? [UNDEFINED] : []);
        return [scope.comment(description), typeMember(key, type, { optional })];
      }),
    );
  }

  function name(written: string): Code {
    if (KEYWORDS.includes(written)) return trusted(written);
    const inSchema = schemaName(written);
    if (inSchema !== undefined) return scope.schemaType(inSchema);
    return importedType(scope.file('fragments'), written);
  }

  function isUnknown(type: PluginType | undefined): boolean {
    const inSchema = type?.kind === 'name' ? schemaName(type.text) : undefined;
    return inSchema !== undefined && scope.shapeOf(inSchema).kind === 'unknown';
  }

  const root = parsePluginType(text);
  return root.kind === 'object' ? object(root.members, shape, tallObjectType) : value(root, shape);
}

function schemaName(written: string): string | undefined {
  const [namespace, name] = written.split('.');
  return namespace === SCHEMA_NAMESPACE ? name : undefined;
}

function alternatives(type: PluginType): readonly PluginType[] {
  return type.kind === 'union' ? type.members : [type];
}

function isAbsence(type: PluginType): boolean {
  return type.kind === 'name' && (type.text === 'null' || type.text === 'undefined');
}

function otherOf(shape: Shape): PluginType[] {
  return shape.kind === 'enum' && shape.values.includes(OTHER) ? [OTHER_VALUE] : [];
}

/** The fields of the concrete types that the plugin has merged, described where none disagrees. */
function mergedFields(members: ReadonlyMap<string, PluginMember>, shape: Shape): readonly Field[] {
  if (shape.kind === 'object') return shape.fields;
  const typename = members.get('__typename');
  const names = typename && alternatives(typename.type).map((each) => 'text' in each && each.text);
  const [first, ...others] = (shape.kind === 'union' ? shape.members : []).filter(
    (member): member is ObjectShape =>
      member.kind === 'object' && (names?.includes(member.typeName ?? '') ?? true),
  );
  if (first === undefined) throw new Error('The plugin printed a type that was not selected.');
  return first.fields.map((field) => {
    const twins = others.flatMap(({ fields }) => fields.filter(({ key }) => key === field.key));
    const agrees = twins.every(
      ({ description }) => !description || description === field.description,
    );
    const optional =
      field.optional || (field.name === '__typename' && twins.some((twin) => twin.optional));
    return { ...field, optional, ...(agrees ? {} : { description: '' }) };
  });
}
