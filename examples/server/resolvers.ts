import type { Resolvers } from './generated/resolver-types.js';

/** Rows serve as they are wherever a field has a column of its name. */
export const resolvers: Resolvers = {
  Query: {
    desserts: (_, { page, size }, { services }) => services.desserts.page(page, size),
    menu: (_, { first, after }, { services }) => services.desserts.menu(first, after ?? null),
    dessert: (_, { dessertId }, { services }) => services.desserts.find(dessertId),
    dessertsByIds: (_, { ids }, { services }) => services.desserts.findAll(ids),
    profile: (_, __, { services }) => services.caller.user(),
    identityProvider: (_, __, { services }) => services.provider?.settings.name ?? null,
  },

  Dessert: {
    reviews: ({ id }, _, { services }) => services.loaders.reviews.load(id),
    rating: async ({ id }, _, { services }) =>
      (await services.loaders.ratings.load(id))?.mean ?? null,
    reviewCount: async ({ id }, _, { services }) =>
      (await services.loaders.ratings.load(id))?.count ?? 0,
  },

  Mutation: {
    signUp: (_, { input }, { services: { accounts, caller } }) =>
      accounts.signUp(input, caller.idempotencyKey !== null),
    signIn: (_, { input }, { services }) => services.accounts.signIn(input),
    startIdTokenSignIn: (_, __, { services }) => services.identities.start(),
    signInWithIdToken: (_, { idToken }, { services }) => services.identities.signIn(idToken),
    refreshSession: (_, { refreshToken }, { services }) => services.accounts.refresh(refreshToken),
    signOut: (_, { refreshToken }, { services }) => services.accounts.signOut(refreshToken),

    createDessert: (_, given, { services: { caller, desserts } }, info) =>
      caller.once(info, given, (user) => desserts.create(user, given.input)),
    updateDessert: (_, given, { services: { caller, desserts } }, info) =>
      caller.once(info, given, (user) => desserts.update(user, given.dessertId, given.input)),
    deleteDessert: (_, given, { services: { caller, desserts } }, info) =>
      caller.once(info, given, (user) => desserts.remove(user, given.dessertId)),

    createReview: (_, given, { services: { caller, reviews } }, info) =>
      caller.once(info, given, (user) => reviews.create(user, given.dessertId, given.input)),
    updateReview: (_, given, { services: { caller, reviews } }, info) =>
      caller.once(info, given, (user) => reviews.update(user, given.reviewId, given.input)),
    deleteReview: (_, given, { services: { caller, reviews } }, info) =>
      caller.once(info, given, (user) => reviews.remove(user, given.reviewId)),
  },

  Subscription: {
    reviews: {
      subscribe: (_, { dessertId }, { services }) => services.reviews.follow(dessertId),
    },
  },
};
