import type { ValueType } from '../../ir/database.js';
import { oneOf, partsOf, withConstants, type InferredValue } from './value.js';
import {
  isNothing,
  isSameType,
  literalsOf,
  NOTHING,
  storedKinds,
  storedType,
  unionOf,
} from './value-types.js';

/** What one place in a statement says about a parameter. */
export interface Use {
  /**
   * How the parameter is used. Being stored in a column is the strongest evidence of its type, and
   * being an operand the weakest.
   */
  readonly role: (typeof ROLES)[number];
  readonly type?: ValueType | undefined;
  readonly name?: string | undefined;
  /** The literals that it is compared or combined with. */
  readonly constants?: InferredValue['constants'];
  /** How a NULL argument would be treated here. */
  readonly nulls?: (typeof NULLS)[number] | undefined;
  readonly unknownCause?: string | undefined;
  /** It is on one side of an OR, so a value need not fit the other sides too. */
  readonly alternative?: boolean;
}

// Both lists are ordered from the strongest evidence to the weakest.
const ROLES = ['stored', 'compared', 'operand'] as const;
const NULLS = ['refused', 'meaningful', 'pointless', 'allowed'] as const;

/** Collects the uses of each placeholder of a statement. */
export class ParameterUses {
  readonly #uses = new Map<number, Use[]>();

  #alternatives = 0;

  /** Marks the uses that `infer` notes as alternatives. */
  asAlternatives<Result>(infer: () => Result): Result {
    this.#alternatives++;
    const result = infer();
    this.#alternatives--;
    return result;
  }

  of(index: number): readonly Use[] {
    return this.#uses.get(index) ?? [];
  }

  /** Notes a use of the value for each placeholder that flows into it. */
  add({ flows = [] }: InferredValue, use: Use): void {
    for (const { index, as } of flows) {
      const uses = this.#uses.get(index) ?? [];
      this.#uses.set(index, uses);
      const { role, name } = use;
      // A choice may be made on whether it is NULL.
      const nulls = as !== 'itself' && use.nulls === 'refused' ? 'pointless' : use.nulls;
      if (as === 'part') uses.push({ role, name });
      else
        uses.push(
          as === 'cast'
            ? { role, name, nulls }
            : { ...use, nulls, alternative: this.#alternatives > 0 },
        );
    }
  }

  /** The two are compared, so each says what the other should be. */
  compare(left: InferredValue, right: InferredValue, nullIsValue = false): void {
    const rights = partsOf(right);
    partsOf(left).forEach((a, index) => {
      const b = rights[index] ?? right;
      for (const [own, other] of [
        [a, b],
        [b, a],
      ] as const) {
        const ifNullable = nullIsValue ? 'meaningful' : undefined;
        this.add(own, {
          ...like(other, 'compared'),
          nulls: other.nullable ? ifNullable : 'pointless',
        });
      }
    });
  }

  /** Any one of them may become the same result. */
  choose(values: readonly InferredValue[]): InferredValue {
    const result = oneOf(values);
    for (const value of values) this.add(value, like(result, 'operand'));
    return result;
  }
}

/** A use that gives the parameter this value's type and name. */
export function like(
  { type, name, constants, unknownCause }: InferredValue,
  role: Use['role'],
): Use {
  return { role, type: isNothing(type) ? undefined : type, name, constants, unknownCause };
}

export interface ParameterGuess {
  /** Absent when no use reveals a type. */
  readonly type: ValueType | undefined;
  readonly nullable: boolean;
  readonly name: string | undefined;
  readonly unknownCause: string | undefined;
}

/** Decides a parameter's type, name and nullability from all of its uses. */
export function weighUses(unordered: readonly Use[]): ParameterGuess {
  const uses = ROLES.flatMap((role) => unordered.filter((use) => use.role === role));
  const nulls = NULLS.find((rule) => uses.some((use) => use.nulls === rule));
  return {
    type: typeFromUses(uses),
    nullable: nulls === 'meaningful' || nulls === 'allowed',
    name: uses.find(({ name }) => name !== undefined)?.name,
    unknownCause: uses.find(({ unknownCause }) => unknownCause !== undefined)?.unknownCause,
  };
}

function typeFromUses(uses: readonly Use[]): ValueType | undefined {
  const isLiteral = (use: Use): boolean => !!use.constants && use.type?.kind !== 'boolean';
  const [first, ...rest] = uses.filter((use) => use.type !== undefined && !isLiteral(use));
  const literals = uses.filter(isLiteral);
  const literalType = literals.reduce((all, use) => unionOf(all, use.type ?? NOTHING), NOTHING);
  if (first?.type === undefined) return literals.length === 0 ? undefined : literalType;

  let type = first.type;
  for (const { role, alternative, type: other = type } of rest) {
    // `id = :term OR name LIKE :term` is meant to take either.
    const either = role === 'compared' && first.role === role;
    const isPlain = storedType(type) === type && storedType(other) === other;
    const fitsBoth =
      either && isPlain && alternative && first.alternative ? undefined : narrower(type, other);
    type = fitsBoth ?? (either ? unionOf(type, other) : type);
  }
  if (first.role === 'stored') return type;
  // `:status = 'all' OR status = :status` is meant to take 'all' too.
  const compared = literals.filter(({ role }) => role === 'compared');
  const constants = compared.flatMap((use) => use.constants ?? []);
  if (first.role === 'operand' && compared.length > 0) {
    return withConstants(type, constants) ?? narrower(literalType, type) ?? literalType;
  }
  return withConstants(type, constants) ?? type;
}

/** The type that fits both uses, if there is one. */
function narrower(a: ValueType, b: ValueType): ValueType | undefined {
  if (a.kind === 'literals' && b.kind === 'literals') {
    const common = a.values.filter((value) => b.values.includes(value));
    return common.length === 0 ? undefined : literalsOf(common);
  }
  if (isSameType(a, b) || covers(b, a)) return a;
  return covers(a, b) ? b : undefined;
}

function covers(wide: ValueType, narrow: ValueType): boolean {
  if (wide.kind === 'unknown') return true;
  const isPlain = storedType(wide) === wide && wide.kind !== 'literals';
  const kinds = storedKinds(wide);
  return isPlain && storedKinds(narrow).every((kind) => kinds.includes(kind));
}
