import type { DataTag, InfiniteData } from '@tanstack/query-core';
import type { ApiError } from '../../transport/api-error.js';
import type { CallOptions } from '../../transport/options.js';

/** An `ApiError`, or an error with no `kind`, such as the `TypeError` for an empty path value. */
export type QueryError =
  ApiError | (Error & { readonly [Key in Exclude<keyof ApiError, keyof Error>]?: undefined });

/** TanStack Query refuses `undefined` as data, so an answer without a body is `null`. */
type Data<Result> = Result extends undefined ? null : Result;

type Key = readonly [scope: string, method: string, ...rest: unknown[]];

type DeepPartial<Value> = Value extends Date | Blob | readonly unknown[]
  ? Value
  : Value extends object
    ? { readonly [Name in keyof Value]?: DeepPartial<Value[Name]> }
    : Value;

/** TanStack Query supplies the signal. */
type Call = Omit<CallOptions, 'signal'>;

interface Fails {
  /** Never set. The hooks infer the type of `error` from it. */
  retryDelay?: (failureCount: number, error: QueryError) => number;
}

export interface QueryOptions<Result> extends Fails {
  queryKey: DataTag<Key, Data<Result>, QueryError>;
  queryFn: (context: { signal: AbortSignal }) => Promise<Data<Result>>;
}

export interface Paging<Page, Param> {
  initialPageParam: Param;
  getNextPageParam: PageFinder<Page, NoInfer<Param>>;
  getPreviousPageParam?: PageFinder<Page, NoInfer<Param>>;
}

type PageFinder<Page, Param> = (
  page: Page,
  pages: Page[],
  param: Param,
  params: Param[],
) => Param | null | undefined;

export interface InfiniteOptions<Result, Param> extends Paging<Data<Result>, Param>, Fails {
  queryKey: DataTag<Key, InfiniteData<Data<Result>, Param>, QueryError>;
  queryFn: (context: { signal: AbortSignal; pageParam: unknown }) => Promise<Data<Result>>;
}

export interface QueryFactory<Arguments, Result> {
  /** Options for `useQuery`, `fetchQuery` and their kin. */
  (args: Arguments, options?: Call): QueryOptions<Result>;
  /** Options for `useInfiniteQuery`. `argsOf` gives the arguments for one page. */
  infinite<Param>(
    argsOf: (param: Param) => Arguments,
    paging: Paging<Data<Result>, Param>,
    options?: Call,
  ): InfiniteOptions<Result, Param>;
  /** Matches every query of this operation, infinite ones too, whose arguments include these. */
  key(args?: DeepPartial<Arguments>): Key;
}

export interface MutationOptions<Arguments, Result> extends Fails {
  mutationKey: Key;
  mutationFn: (args: Arguments) => Promise<Result>;
}

/** Gives options for `useMutation`. */
export type MutationFactory<Arguments, Result> = (
  options?: CallOptions,
) => MutationOptions<Arguments, Result>;
