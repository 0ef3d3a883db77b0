import type { Field, NamedShape, Shape } from '../../ir/api.js';
import { toIdentifier } from '../../ir/names.js';
import {
  code,
  declared,
  docComment,
  literal,
  nothing,
  objectType,
  paragraphs,
  tallObjectType,
  typeMember,
  union,
  type Code,
} from '../printer/index.js';
import { EMPTY_OBJECT } from '../types/shape-type.js';
import { isDeclared, type ApiScope } from './api-scope.js';

/** The enums and inputs that the operations use. */
export function schemaFile(types: readonly NamedShape[], scope: ApiScope): Code {
  function member({ key, shape, optional, description }: Field): Code {
    const absent = optional && !isUnknown(shape) ? code` | undefined` : nothing;
    return typeMember(key, [scope.inputType(shape), absent], { optional, description });
  }

  /** Exactly one of the fields is given. */
  function oneOf(members: readonly Shape[]): Code {
    const fields = members.flatMap((each) => (each.kind === 'object' ? each.fields : []));
    const absent = ({ key }: Field): Code => typeMember(key, code`never`, { optional: true });
    return union(
      fields.map((given) =>
        objectType([member(given), ...fields.filter((other) => other !== given).map(absent)]),
      ),
    );
  }

  function body(shape: Shape): Code {
    if (shape.kind === 'union') return oneOf(shape.members);
    if (shape.kind === 'enum') return union(shape.values.map(literal));
    if (shape.kind !== 'object') return scope.inputType(shape);
    if (shape.fields.length === 0) return EMPTY_OBJECT;
    return tallObjectType(shape.fields.map(member));
  }

  const declare = ({ name, shape, description }: NamedShape): Code => [
    docComment(description),
    code`export type ${declared(toIdentifier(name))} = ${body(shape)};`,
  ];
  return paragraphs(
    types
      .filter(({ shape }) => isDeclared(shape))
      .map((type) => scope.declaration(type.name, () => declare(type))),
  );
}

function isUnknown(shape: Shape): boolean {
  return (shape.kind === 'nullable' ? shape.inner : shape).kind === 'unknown';
}
