import { ApiError, type ApiErrorDetails } from './api-error.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
  /** Zod's additions: the kind of issue, and for a union what each member found. */
  readonly code?: string | undefined;
  readonly errors?: readonly (readonly Issue[])[] | undefined;
}

interface Outcome {
  readonly issues?: readonly Issue[] | undefined;
}

/** The part of a Standard Schema that a client uses. */
interface Validator {
  readonly '~standard': { validate(value: unknown): Outcome | Promise<Outcome> };
}

/** A schema for each operation's result, by the operation's name. */
export type Validators = Readonly<Record<string, Validator | undefined>>;

interface Problem {
  readonly message: string;
  readonly path: (string | number)[];
}

/** Gives the data back as it is, or throws `decode` with the path of the first bad value. */
export async function checkResult<Data>(
  validators: Validators | undefined,
  operation: string,
  data: Data,
  details?: ApiErrorDetails,
): Promise<Data> {
  if (validators === undefined || !Object.hasOwn(validators, operation)) return data;
  const issues = (await validators[operation]?.['~standard'].validate(data))?.issues ?? [];
  const [problem] = issues.flatMap(problemsOf);
  if (problem === undefined) return data;
  const { path } = problem;
  const place = path.length === 0 ? '' : ` at ${path.join('.')}`;
  const message = `The answer to ${operation} has a bad value${place}: ${problem.message}.`;
  throw new ApiError('decode', message, { ...details, body: data, path, cause: issues });
}

/** For a union, the problems of the member that the value comes nearest to. */
function problemsOf({ message, path = [], errors = [] }: Issue): Problem[] {
  const keys = path.map((step) => {
    const key = typeof step === 'object' ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
  const depth = ([first]: readonly Problem[]): number => first?.path.length ?? 0;
  const [nearest] = errors
    .map((issues) => ({
      isOther: Number(issues.some(isWrongTag)),
      problems: issues.flatMap(problemsOf),
    }))
    .filter(({ problems }) => depth(problems) > 0)
    .sort(
      (a, b) =>
        a.isOther - b.isOther ||
        a.problems.length - b.problems.length ||
        depth(b.problems) - depth(a.problems),
    );
  if (nearest === undefined) return [{ message, path: keys }];
  return nearest.problems.map((problem) => ({ ...problem, path: [...keys, ...problem.path] }));
}

/** A wrong literal right under a member says that the value is meant as another member. */
function isWrongTag({ code, path }: Issue): boolean {
  return path?.length === 1 && (code === 'invalid_value' || code === 'custom');
}
