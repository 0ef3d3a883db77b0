import type { Assignment, Conversion, Step } from '../../ir/mapping.js';
import type { UserExport } from '../../ir/source.js';
import { plainType } from './plain-type.js';
import {
  code,
  globalName,
  join,
  literal,
  objectType,
  tallObjectType,
  trusted,
  typeKey,
  union,
  userType,
  type Code,
} from '../printer/index.js';
import { sourceType } from './paths.js';
import { NULL, type Alternatives } from '../types/shape-type.js';

/** What a mapper asks of one value: types that it must have, and fields. */
interface Need {
  readonly types: Map<string, Alternatives>;
  readonly fields: Map<string, { readonly step: Step; readonly need: Need }>;
}

const ANYTHING = JSON.stringify({ kind: 'unknown' });

function emptyNeed(): Need {
  return { types: new Map(), fields: new Map() };
}

/** The type of any object that has the fields that the assignments read. `target` is their result's. */
export function neededType(assignments: readonly Assignment[], target: Code, isTall = false): Code {
  const root = emptyNeed();
  const add = (path: readonly Step[], identity: unknown, type: Alternatives): void => {
    let need = root;
    for (const step of path) {
      const field = need.fields.get(step.key) ?? { step, need: emptyNeed() };
      need.fields.set(step.key, field);
      ({ need } = field);
    }
    if (JSON.stringify(identity) !== ANYTHING) need.types.set(JSON.stringify(identity), type);
  };
  for (const { key, value } of assignments) {
    if (value.kind === 'field') {
      const identity = 'accepts' in value.conversion ? value.conversion.accepts : key;
      add(value.path, identity, accepted(value.conversion, code`${target}[${literal(key)}]`));
    } else if (value.kind === 'call') {
      if (value.arguments.length === 0) add([], value.map, [parameter(value.map, 0)]);
      value.arguments.forEach(({ path, accepts }, index) => {
        add(
          path,
          accepts ?? [value.map, index],
          accepts ? plainType(accepts, '') : [present(parameter(value.map, index))],
        );
      });
    }
  }
  return root.types.size + root.fields.size === 0
    ? trusted('object')
    : union(printNeed(root, isTall));
}

function parameter(map: UserExport, index: number): Code {
  return code`${globalName('Parameters')}<typeof ${userType(map)}>[${literal(index)}]`;
}

function present(type: Code): Code {
  return code`${globalName('NonNullable')}<${type}>`;
}

function accepted(conversion: Conversion, target: Code): Alternatives {
  switch (conversion.kind) {
    case 'unchecked':
      return [code`${globalName('Exclude')}<${target}, undefined>`];
    case 'brand':
      return accepted(conversion.inner, target);
    case 'model':
      return [sourceType(conversion.name)];
    case 'object':
      return [neededType(conversion.assignments, present(target))];
    case 'list': {
      const item = accepted(conversion.item, code`${present(target)}[number]`);
      return [
        code`${globalName('ReadonlyArray')}<${union(conversion.nullableItems ? [...item, NULL] : item)}>`,
      ];
    }
    default:
      return plainType(conversion.accepts, '');
  }
}

function printNeed({ types, fields }: Need, isTall = false): Alternatives {
  const members = [...fields.values()].map(({ step: { key, optional, nullable }, need }) => {
    const own = printNeed(need);
    const nullish = [...(nullable ? [NULL] : []), ...(optional ? [trusted('undefined')] : [])];
    const type = own.length === 0 ? [trusted('unknown')] : [...own, ...nullish];
    return code`readonly ${typeKey(key)}${trusted(optional ? '?' : '')}: ${union(type)}`;
  });
  const parts = [
    ...types.values(),
    ...(members.length > 0 ? [[(isTall ? tallObjectType : objectType)(members)]] : []),
  ];
  if (parts.length <= 1) return parts[0] ?? [];
  return [
    join(
      parts.map((part) => (part.length > 1 ? code`(${union(part)})` : union(part))),
      trusted(' & '),
    ),
  ];
}
