import { parseWithNumbersAsText } from '../values/numbers-as-text.js';
import { own, type IntegerPlan, type OpenapiRoutes, type Signs } from './routes.js';
import { isRecord } from './styles.js';

type Path = (string | number)[];

/** Why a body is not what was promised, as a clause. */
export class BodyProblem extends Error {
  readonly path: Path | undefined;

  constructor(problem: string, path?: Path) {
    super(problem);
    this.path = path;
  }
}

/** Parses JSON, and sees to it that no integer in the plan is rounded. */
export function readJson(
  text: string,
  plan: IntegerPlan | undefined,
  plans: OpenapiRoutes['integers'],
): unknown {
  const path: Path = [];
  let spellings: unknown;
  let hasLongNumber: boolean | undefined;

  function spellingHere(): string {
    // Only now is it worth parsing again, with every number kept as it is written.
    spellings ??= parseWithNumbersAsText(text);
    return String(path.reduce((parent, key) => Object(parent)[key], spellings));
  }

  function exactly(value: number): bigint {
    if (Number.isSafeInteger(value)) return BigInt(value);
    const spelling = spellingHere();
    const exact = Number.isInteger(value) ? toBigint(spelling) : undefined;
    if (exact === undefined) throw problem(`${spelling} is not an integer`);
    return exact;
  }

  function problem(cause: string): BodyProblem {
    return new BodyProblem(path.length === 0 ? cause : `at ${path.join('.')}, ${cause}`, [...path]);
  }

  function visitChild(parent: object, key: string | number, childPlan: IntegerPlan): void {
    if (!Object.hasOwn(parent, key)) return;
    path.push(key);
    const child: unknown = Reflect.get(parent, key);
    const converted = visit(child, childPlan);
    if (converted !== child) Reflect.set(parent, key, converted);
    path.pop();
  }

  function visit(value: unknown, step: IntegerPlan): unknown {
    if (typeof step === 'string') return visitNamed(value, step);
    if (!isTagged(step)) {
      if (isRecord(value))
        for (const [key, one] of Object.entries(step)) visitChild(value, key, one);
    } else if (step[0] === 'items') {
      if (Array.isArray(value)) value.forEach((_item, index) => visitChild(value, index, step[1]));
    } else if (step[0] === 'values') {
      const [, each, ...listed] = step;
      const keys = isRecord(value) ? Object.keys(value) : [];
      for (const key of keys) if (!listed.includes(key)) visitChild(Object(value), key, each);
    } else if (step[0] === 'all') {
      return step[1].reduce(visit, value);
    } else {
      const member = step[1].find(([signs]) => bears(value, signs));
      if (member !== undefined) return visit(value, member[1]);
    }
    return value;
  }

  function visitNamed(value: unknown, name: string): unknown {
    if (name === 'bigint') return typeof value === 'number' ? exactly(value) : value;
    if (name === 'any') {
      hasLongNumber ??= /\d{16}/.test(text);
      return hasLongNumber ? visitAny(value) : value;
    }
    if (name !== 'integer') return visit(value, own(plans, name) ?? {});
    if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    throw problem("an integer is past 2^53, which a number would round (see `int64: 'bigint'`)");
  }

  /** Where no type promises a number, an integer that a number would round becomes a `bigint`. */
  function visitAny(value: unknown): unknown {
    if (Array.isArray(value)) return visit(value, ['items', 'any']);
    if (isRecord(value)) return visit(value, ['values', 'any']);
    if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    const spelling = spellingHere();
    return /^-?\d+$/.test(spelling) ? BigInt(spelling) : value;
  }

  const value = parse(text);
  return plan === undefined ? value : visit(value, plan);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new BodyProblem(text === '' ? 'it is empty' : 'it is not JSON');
  }
}

function isTagged(plan: IntegerPlan): plan is Extract<IntegerPlan, readonly unknown[]> {
  return Array.isArray(plan);
}

function bears(value: unknown, signs: Signs): boolean {
  return Object.entries(signs).every(([key, sign]) => {
    const found = isRecord(value) ? own(value, key) : undefined;
    return found !== undefined && (sign === true || sign.some((allowed) => allowed === found));
  });
}

/** Takes `1.5e18` too, as some servers write large integers so. */
function toBigint(spelling: string): bigint | undefined {
  const [mantissa = '', exponent = '0'] = spelling.split(/e/i);
  const [whole = '', fraction = ''] = mantissa.split('.');
  const digits = BigInt(whole + fraction);
  const shift = Number(exponent) - fraction.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * scale;
  return digits % scale === 0n ? digits / scale : undefined;
}

/** As `readJson`, but text that is not JSON stays text. */
export function readJsonOrText(
  text: string,
  plan: IntegerPlan | undefined,
  plans: OpenapiRoutes['integers'],
): unknown {
  try {
    return readJson(text, plan, plans);
  } catch (problem) {
    if (problem instanceof BodyProblem && problem.path === undefined) return text;
    throw problem;
  }
}
