import { GraphQLError } from 'graphql';
import { randomBytes, randomUUID, scryptSync, timingSafeEqual } from 'node:crypto';

interface User {
  readonly id: string;
  readonly name: string;
  readonly email: string;
  readonly salt: Buffer;
  readonly passwordHash: Buffer;
}

export interface Dessert extends DessertInput {
  readonly id: string;
  readonly ownerId: string;
  readonly createdAt: string;
}

interface Review extends ReviewInput {
  readonly id: string;
  readonly dessertId: string;
  readonly authorId: string;
  readonly authorName: string;
  readonly createdAt: string;
}

interface DessertInput {
  readonly name: string;
  readonly description: string;
  readonly imageUrl?: string | null;
}

interface ReviewInput {
  readonly rating: number;
  readonly text: string;
}

interface Credentials {
  readonly email: string;
  readonly password: string;
}

type Resolver<Arguments> = (
  root: unknown,
  given: Arguments,
  context: { request: Request },
) => unknown;
type Resolvers = Record<string, Record<string, Resolver<never> | ((dessert: Dessert) => unknown)>>;

function refuse(message: string, code = 'BAD_USER_INPUT'): never {
  const status = code === 'UNAUTHENTICATED' ? 401 : 200;
  throw new GraphQLError(message, { extensions: { code, http: { status } } });
}

function checked(input: ReviewInput): ReviewInput {
  if (input.rating < 1 || input.rating > 5) refuse('A rating is from 1 to 5.');
  return /https?:\/\//.test(input.text) ? refuse('Reviews may not contain links.') : input;
}

/** The bakery's resolvers, over data that lives as long as they do. */
export function bakeryResolvers(): Resolvers {
  const users = new Map<string, User>();
  const usersByToken = new Map<string, User>();
  const usersByRefreshToken = new Map<string, User>();
  const answers = new Map<string, unknown>();
  const desserts = new Map<string, Dessert>();
  const reviews = new Map<string, Review>();
  const stamp = (): { id: string; createdAt: string } => ({
    id: randomUUID(),
    createdAt: new Date().toISOString(),
  });
  const reviewsOf = (id: string): Review[] =>
    [...reviews.values()].filter(({ dessertId }) => dessertId === id);

  function signedIn<Arguments>(
    resolve: (given: Arguments, user: User) => unknown,
  ): Resolver<Arguments> {
    return (_root, given, { request }) => {
      const token = request.headers.get('authorization')?.replace('Bearer ', '') ?? '';
      const user = usersByToken.get(token) ?? refuse('Sign in first.', 'UNAUTHENTICATED');
      const key = `${user.id} ${request.headers.get('idempotency-key') ?? randomUUID()}`;
      if (!answers.has(key)) answers.set(key, resolve(given, user));
      return answers.get(key);
    };
  }

  function openSession(user: User, refreshToken: string = randomUUID()): object {
    const token = randomBytes(24).toString('base64url');
    usersByToken.set(token, user);
    usersByRefreshToken.set(refreshToken, user);
    return { token, refreshToken, user };
  }

  function own<Row>(row: Row | undefined, ownerOf: (row: Row) => string, user: User): Row {
    return row !== undefined && ownerOf(row) === user.id
      ? row
      : refuse('That is not yours.', 'FORBIDDEN');
  }
  const ownDessert = (id: string, user: User): Dessert =>
    own(desserts.get(id), (row) => row.ownerId, user);
  const ownReview = (id: string, user: User): Review =>
    own(reviews.get(id), (row) => row.authorId, user);

  function save<Row extends { id: string }>(rows: Map<string, Row>, row: Row): Row {
    rows.set(row.id, row);
    return row;
  }

  return {
    Query: {
      desserts: (_root: unknown, { page, size }: { page: number; size: number }) => ({
        items: [...desserts.values()].reverse().slice((page - 1) * size, page * size),
        total: desserts.size,
        nextPage: page * size < desserts.size ? page + 1 : null,
      }),
      dessert: (_root: unknown, { dessertId }: { dessertId: string }) => desserts.get(dessertId),
      profile: signedIn((_given, user) => user),
    },
    Dessert: {
      reviews: ({ id }: Dessert) => reviewsOf(id),
      reviewCount: ({ id }: Dessert) => reviewsOf(id).length,
      rating: ({ id }: Dessert) =>
        reviewsOf(id).reduce((sum, { rating }) => sum + rating, 0) / reviewsOf(id).length || null,
    },
    Mutation: {
      signUp(_root: unknown, { input }: { input: Credentials & { name: string } }) {
        const { name, email, password } = input;
        if (users.has(email)) refuse('That email address has an account.', 'CONFLICT');
        const salt = randomBytes(16);
        const user = {
          id: randomUUID(),
          name,
          email,
          salt,
          passwordHash: scryptSync(password, salt, 32),
        };
        users.set(email, user);
        return openSession(user);
      },
      signIn(_root: unknown, { input }: { input: Credentials }) {
        const user = users.get(input.email);
        const matches =
          user && timingSafeEqual(scryptSync(input.password, user.salt, 32), user.passwordHash);
        return matches ? openSession(user) : refuse('The email address or password is wrong.');
      },
      refreshSession: (_root: unknown, { refreshToken }: { refreshToken: string }) =>
        openSession(
          usersByRefreshToken.get(refreshToken) ?? refuse('Sign in again.'),
          refreshToken,
        ),
      signOut: (_root: unknown, { refreshToken }: { refreshToken: string }) =>
        usersByRefreshToken.delete(refreshToken),
      createDessert: signedIn(({ input }: { input: DessertInput }, user) =>
        save(desserts, { ...input, ...stamp(), ownerId: user.id }),
      ),
      updateDessert: signedIn(
        ({ dessertId, input }: { dessertId: string; input: DessertInput }, user) =>
          save(desserts, { ...ownDessert(dessertId, user), ...input }),
      ),
      deleteDessert: signedIn(({ dessertId }: { dessertId: string }, user) => {
        for (const { id } of reviewsOf(ownDessert(dessertId, user).id)) reviews.delete(id);
        return desserts.delete(dessertId);
      }),
      createReview: signedIn(
        ({ dessertId, input }: { dessertId: string; input: ReviewInput }, user) => {
          if (!desserts.has(dessertId)) refuse('There is no such dessert.', 'NOT_FOUND');
          return save(reviews, {
            ...checked(input),
            ...stamp(),
            dessertId,
            authorId: user.id,
            authorName: user.name,
          });
        },
      ),
      updateReview: signedIn(
        ({ reviewId, input }: { reviewId: string; input: ReviewInput }, user) =>
          save(reviews, { ...ownReview(reviewId, user), ...checked(input) }),
      ),
      deleteReview: signedIn(({ reviewId }: { reviewId: string }, user) =>
        reviews.delete(ownReview(reviewId, user).id),
      ),
    },
  };
}
