import type { Field, NamedShape, Shape } from '../../ir/api.js';
import { toIdentifier } from '../../ir/names.js';
import {
  code,
  declared,
  docComment,
  globalName,
  nothing,
  objectType,
  paragraphs,
  tallObjectType,
  typeMember,
  union,
  type Code,
} from '../printer/index.js';
import { isDeclared, leafType, type ApiScope } from './api-scope.js';
import { keptDeclaration } from './kept-declaration.js';

/** The enums and inputs that the operations use. */
export function schemaFile(types: readonly NamedShape[], scope: ApiScope): Code {
  function inputType(shape: Shape): Code {
    if (shape.kind === 'ref') return scope.schemaType(shape.name);
    if (shape.kind === 'nullable') {
      return isUnknown(shape) ? code`unknown` : code`${inputType(shape.inner)} | null`;
    }
    if (shape.kind !== 'list') return leafType(shape);
    const item = inputType(shape.item);
    const isBare = shape.item.kind !== 'nullable' && shape.item.kind !== 'list';
    return isBare ? code`readonly ${item}[]` : code`${globalName('ReadonlyArray')}<${item}>`;
  }

  function member({ key, shape, optional, description }: Field): Code {
    const absent = optional && !isUnknown(shape) ? code` | undefined` : nothing;
    return typeMember(key, [inputType(shape), absent], { optional, description });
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
    if (shape.kind !== 'object') return leafType(shape);
    if (shape.fields.length === 0) return code`${globalName('Record')}<string, never>`;
    return tallObjectType(shape.fields.map(member));
  }

  const declare = ({ name, shape, description }: NamedShape): Code => [
    docComment(description),
    code`export type ${declared(toIdentifier(name))} = ${body(shape)};`,
  ];
  return paragraphs(
    types
      .filter(({ shape }) => isDeclared(shape))
      .map((type) => keptDeclaration(type, () => declare(type))),
  );
}

function isUnknown(shape: Shape): boolean {
  return (shape.kind === 'nullable' ? shape.inner : shape).kind === 'unknown';
}
