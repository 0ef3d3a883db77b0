import type { Assignment, Constant, Conversion, FieldValue, Step } from '../../ir/mapping.js';
import { isPropertyName } from '../../ir/names.js';
import {
  call,
  code,
  data,
  globalName,
  group,
  indent,
  literal,
  member,
  object,
  property,
  runtimeValue,
  spaceOrLine,
  tallObject,
  trusted,
  userValue,
  type Code,
} from '../printer/index.js';
import { local } from './local.js';
import { mapper } from './paths.js';

/** The object literal that a mapper returns, reading from `source`. */
export function mappingCode(
  assignments: readonly Assignment[],
  source: Code,
  isTall = false,
): Code {
  return (isTall ? tallObject : object)(assignments.map((assignment) => entry(assignment, source)));
}

export function readsSource(assignments: readonly Assignment[]): boolean {
  return assignments.some(({ value }) => value.kind === 'field' || value.kind === 'call');
}

export function parentKeys(assignments: readonly Assignment[]): string[] {
  return assignments.filter(({ value }) => value.kind === 'parent').map(({ key }) => key);
}

function helper(name: string, ...items: readonly Code[]): Code {
  return call(member(runtimeValue('convert'), name), ...items);
}

function choice(condition: Code, ifSo: Code, otherwise: Code): Code {
  return group([
    condition,
    indent([spaceOrLine, code`? ${ifSo}`, spaceOrLine, code`: ${otherwise}`]),
  ]);
}

/** With `isGuarded`, a step that may be null or absent ends the chain. */
function access(source: Code, path: readonly Step[], isGuarded: boolean): Code {
  return path.reduce<Code>((target, { key }, index) => {
    const before = path[index - 1];
    if (!isGuarded || !(before?.nullable || before?.optional)) return member(target, key);
    return isPropertyName(key) ? member(code`${target}?`, key) : member(code`${target}?.`, key);
  }, source);
}

function entry({ key, value, omitted }: Assignment, source: Code): Code {
  if (value.kind === 'parent') return property(key, member(code`parent`, key));
  if (value.kind === 'constant') return property(key, constant(value, key));
  const paths = value.kind === 'field' ? [value.path] : value.arguments.map(({ path }) => path);
  const unless = (conditions: readonly Code[], made: Code): Code => {
    const condition = conditions.flatMap((part, index) =>
      index === 0 ? [part] : [trusted(' || '), part],
    );
    return code`...(${choice(condition, code`{}`, object([property(key, made)]))})`;
  };
  const absences = paths.flatMap((path) => {
    const last = path.findLastIndex((step) => step.optional);
    return last < 0 ? [] : [code`${access(source, path.slice(0, last + 1), true)} === undefined`];
  });
  if (value.kind === 'call') {
    const made = call(
      userValue(value.map),
      ...(paths.length > 0 ? paths.map((path) => access(source, path, true)) : [source]),
    );
    return omitted ? unless(absences, made) : property(key, made);
  }
  if (omitted === 'nullish')
    return unless([code`${access(source, value.path, true)} == null`], presentValue(value, source));
  if (omitted === undefined) return property(key, fieldValue(value, source));
  const last = value.path.findLastIndex((step) => step.optional);
  const path = value.path.map((step, index) => ({
    ...step,
    optional: false,
    nullable: step.nullable && index >= last,
  }));
  return unless(absences, fieldValue({ ...value, path }, source));
}

function label({ path }: FieldValue): string {
  return path.map(({ key }) => key).join('.');
}

function presentValue(value: FieldValue, source: Code): Code {
  return converted(value.conversion, access(source, value.path, false), label(value));
}

function fieldValue(value: FieldValue, source: Code): Code {
  const { path, conversion, otherwise } = value;
  if (!path.some((step) => step.nullable || step.optional)) return presentValue(value, source);
  const guarded = access(source, path, true);
  let instead = code`null`;
  if (otherwise?.kind === 'throw') instead = helper('missing', literal(label(value)));
  else if (otherwise !== undefined) instead = constant(otherwise, label(value));
  if (conversion.kind !== 'same' && conversion.kind !== 'unchecked') {
    return choice(code`${guarded} == null`, instead, presentValue(value, source));
  }
  const isNeverAbsent = path.every(
    (step, index) => !step.optional && (!step.nullable || index === path.length - 1),
  );
  return otherwise === undefined && isNeverAbsent ? guarded : code`${guarded} ?? ${instead}`;
}

function constant({ value, conversion }: Constant, name: string): Code {
  if (conversion.kind === 'lookup')
    return data(conversion.pairs.find(([from]) => from === value)?.[1]);
  return conversion.kind === 'toJson' ? data(value) : converted(conversion, data(value), name);
}

function converted(conversion: Conversion, value: Code, name: string): Code {
  switch (conversion.kind) {
    case 'same':
    case 'unchecked':
      return value;
    case 'toString':
      return helper(conversion.isDecimal ? 'toDecimal' : 'toText', value, literal(name));
    case 'booleanToNumber':
      return helper('toBit', value, literal(name));
    case 'dateToString':
      return code`${value}.toISOString()`;
    case 'dateToNumber':
      return code`${value}.getTime()`;
    case 'toJson':
      return helper('toJson', value);
    case 'toJsonText':
      return call(member(globalName('JSON'), 'stringify'), helper('toJson', value));
    case 'toNumber':
    case 'toInteger':
    case 'toBigint':
    case 'toDate':
      return helper(conversion.kind, value, literal(name));
    case 'lookup':
      return helper('lookUp', value, literal(name), data(conversion.pairs));
    case 'decode':
      return call(member(userValue(conversion.adapter), 'decode'), value);
    case 'brand':
      return helper('brand', converted(conversion.inner, value, name));
    case 'model':
      return call(mapper(conversion.name), value);
    case 'object':
      return mappingCode(conversion.assignments, value);
    case 'list': {
      const item = local('item');
      const made = converted(conversion.item, item, name);
      if (made === item) return helper('toList', value, literal(name));
      const parameter =
        conversion.item.kind === 'object' &&
        !conversion.nullableItems &&
        conversion.item.assignments.length === 0
          ? []
          : item;
      if (conversion.nullableItems)
        return code`${value}.map((item) => (${choice(code`item === null`, code`null`, made)}))`;
      return code`${value}.map((${parameter}) => ${conversion.item.kind === 'object' ? code`(${made})` : made})`;
    }
  }
}
