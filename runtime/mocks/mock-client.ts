import type { Mock, MockOptions } from './recipe.js';
import { sample } from './sample.js';

/** A new copy of the data that an operation's mock answers with. */
export function sampleOf<Result>(
  mock: Mock<unknown, Result>,
  { seed = 0 }: MockOptions = {},
): Result {
  const recipe = mock.streams ? { list: mock.result } : mock.result;
  return sample(recipe, `${seed}`, mock.name) as Result;
}

/** For generated code: a client whose methods answer with their samples, and send nothing. */
export function mockClient<Client>(
  mocks: { readonly [Method in keyof Client]: Mock },
  options?: MockOptions,
): Client {
  const method = (mock: Mock): object =>
    Object.assign(
      mock.streams
        ? async function* () {
            yield* sampleOf(mock, options) as unknown[];
          }
        : async () => sampleOf(mock, options),
      mock.stream && { stream: method(mock.stream) },
    );
  const methods = Object.entries<Mock>(mocks).map(([name, mock]) => [name, method(mock)]);
  return Object.fromEntries(methods) as Client;
}
