import type { GraphQLResolveInfo, GraphQLScalarType, GraphQLScalarTypeConfig } from 'graphql';
import type { ProfileRow, DessertRow, SignedReviewRow } from './index.js';
import type { Context } from '../container.js';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  /** An instant, as ISO 8601 text. */
  DateTime: { input: Date; output: Date; }
};

export type Dessert = {
  __typename?: 'Dessert';
  createdAt: Scalars['DateTime']['output'];
  description: Scalars['String']['output'];
  id: Scalars['ID']['output'];
  imageUrl?: Maybe<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  ownerId: Scalars['ID']['output'];
  /** The mean of its reviews; null when it has none. */
  rating?: Maybe<Scalars['Float']['output']>;
  reviewCount: Scalars['Int']['output'];
  /** Oldest first. */
  reviews: Array<Review>;
};

/** A field that is left out keeps its value, so an edit does not undo one that was made elsewhere. */
export type DessertChanges = {
  description?: InputMaybe<Scalars['String']['input']>;
  imageUrl?: InputMaybe<Scalars['String']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
};

export type DessertInput = {
  description: Scalars['String']['input'];
  imageUrl?: InputMaybe<Scalars['String']['input']>;
  name: Scalars['String']['input'];
};

export type DessertPage = {
  __typename?: 'DessertPage';
  items: Array<Dessert>;
  /** Null on the last page. */
  nextPage?: Maybe<Scalars['Int']['output']>;
  /** How many desserts there are on all pages. */
  total: Scalars['Int']['output'];
};

export type Menu = {
  __typename?: 'Menu';
  items: Array<Dessert>;
  /** Null after the last dessert. */
  nextCursor?: Maybe<Scalars['String']['output']>;
};

/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type Mutation = {
  __typename?: 'Mutation';
  /** A description may not contain a link. */
  createDessert: Dessert;
  /** A review may not contain a link. */
  createReview: Review;
  /** Its reviews go with it. */
  deleteDessert: Scalars['Boolean']['output'];
  deleteReview: Scalars['Boolean']['output'];
  /** A new token. The refresh token stays valid, so several tabs may use it at once. */
  refreshSession: Session;
  signIn: Session;
  /** Takes the provider's ID token, which must hold such a nonce. The first sign-in makes an account. */
  signInWithIdToken: Session;
  /** Ends the session of this refresh token. */
  signOut: Scalars['Boolean']['output'];
  signUp: Session;
  /** Issues a nonce, good once within ten minutes, and gives the provider's authorization URL with it. */
  startIdTokenSignIn: Scalars['String']['output'];
  /** Only its owner may change a dessert. */
  updateDessert: Dessert;
  /** Only its author may change a review. */
  updateReview: Review;
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationCreateDessertArgs = {
  input: DessertInput;
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationCreateReviewArgs = {
  dessertId: Scalars['ID']['input'];
  input: ReviewInput;
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationDeleteDessertArgs = {
  dessertId: Scalars['ID']['input'];
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationDeleteReviewArgs = {
  reviewId: Scalars['ID']['input'];
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationRefreshSessionArgs = {
  refreshToken: Scalars['String']['input'];
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationSignInArgs = {
  input: SignInInput;
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationSignInWithIdTokenArgs = {
  idToken: Scalars['String']['input'];
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationSignOutArgs = {
  refreshToken: Scalars['String']['input'];
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationSignUpArgs = {
  input: SignUpInput;
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationUpdateDessertArgs = {
  dessertId: Scalars['ID']['input'];
  input: DessertChanges;
};


/**
 * A missing or expired token is an HTTP 401. Any other refusal is an error with a message fit to
 * show, and with `extensions.code`: FORBIDDEN, NOT_FOUND, CONFLICT or BAD_USER_INPUT.
 */
export type MutationUpdateReviewArgs = {
  input: ReviewChanges;
  reviewId: Scalars['ID']['input'];
};

export type Query = {
  __typename?: 'Query';
  dessert?: Maybe<Dessert>;
  /** Desserts, newest first. Pages count from 1. */
  desserts: DessertPage;
  /** Those of these desserts that still exist. */
  dessertsByIds: Array<Dessert>;
  /** The name of the OpenID provider that users may sign in with, if there is one. */
  identityProvider?: Maybe<Scalars['String']['output']>;
  /** Desserts, newest first. Unlike a page's number, a cursor holds when others add or delete one. */
  menu: Menu;
  /** The signed-in user. */
  profile: User;
};


export type QueryDessertArgs = {
  dessertId: Scalars['ID']['input'];
};


export type QueryDessertsArgs = {
  page?: Scalars['Int']['input'];
  size?: Scalars['Int']['input'];
};


export type QueryDessertsByIdsArgs = {
  ids: Array<Scalars['ID']['input']>;
};


export type QueryMenuArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: Scalars['Int']['input'];
};

export type Review = {
  __typename?: 'Review';
  authorId: Scalars['ID']['output'];
  authorName: Scalars['String']['output'];
  createdAt: Scalars['DateTime']['output'];
  dessertId: Scalars['ID']['output'];
  id: Scalars['ID']['output'];
  /** From 1 to 5. */
  rating: Scalars['Int']['output'];
  text: Scalars['String']['output'];
};

/** A field that is left out keeps its value. */
export type ReviewChanges = {
  rating?: InputMaybe<Scalars['Int']['input']>;
  text?: InputMaybe<Scalars['String']['input']>;
};

export type ReviewInput = {
  rating: Scalars['Int']['input'];
  text: Scalars['String']['input'];
};

export type Session = {
  __typename?: 'Session';
  /** Gets a new token when that one has expired. */
  refreshToken: Scalars['String']['output'];
  /** Goes in the Authorization header, as a bearer token. */
  token: Scalars['String']['output'];
  user: User;
};

export type SignInInput = {
  email: Scalars['String']['input'];
  password: Scalars['String']['input'];
};

export type SignUpInput = {
  email: Scalars['String']['input'];
  name: Scalars['String']['input'];
  password: Scalars['String']['input'];
};

export type Subscription = {
  __typename?: 'Subscription';
  /** A dessert's reviews: now, and after each change by any instance of the server. */
  reviews: Array<Review>;
};


export type SubscriptionReviewsArgs = {
  dessertId: Scalars['ID']['input'];
};

export type User = {
  __typename?: 'User';
  email: Scalars['String']['output'];
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
};

export type WithIndex<TObject> = TObject & Record<string, any>;
export type ResolversObject<TObject> = WithIndex<TObject>;

export type ResolverTypeWrapper<T> = Promise<T> | T;


export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<TResult, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = ResolverFn<TResult, TParent, TContext, TArgs> | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type ResolverFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => Promise<TResult> | TResult;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<TResult, TKey extends string, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<TResult, TKey extends string, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<TTypes, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<T = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<TResult = Record<PropertyKey, never>, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;





/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = ResolversObject<{
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  DateTime: ResolverTypeWrapper<Scalars['DateTime']['output']>;
  Dessert: ResolverTypeWrapper<DessertRow>;
  DessertChanges: DessertChanges;
  DessertInput: DessertInput;
  DessertPage: ResolverTypeWrapper<Omit<DessertPage, 'items'> & { items: Array<ResolversTypes['Dessert']> }>;
  Float: ResolverTypeWrapper<Scalars['Float']['output']>;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  Menu: ResolverTypeWrapper<Omit<Menu, 'items'> & { items: Array<ResolversTypes['Dessert']> }>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Review: ResolverTypeWrapper<SignedReviewRow>;
  ReviewChanges: ReviewChanges;
  ReviewInput: ReviewInput;
  Session: ResolverTypeWrapper<Omit<Session, 'user'> & { user: ResolversTypes['User'] }>;
  SignInInput: SignInInput;
  SignUpInput: SignUpInput;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Subscription: ResolverTypeWrapper<Record<PropertyKey, never>>;
  User: ResolverTypeWrapper<ProfileRow>;
}>;

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = ResolversObject<{
  Boolean: Scalars['Boolean']['output'];
  DateTime: Scalars['DateTime']['output'];
  Dessert: DessertRow;
  DessertChanges: DessertChanges;
  DessertInput: DessertInput;
  DessertPage: Omit<DessertPage, 'items'> & { items: Array<ResolversParentTypes['Dessert']> };
  Float: Scalars['Float']['output'];
  ID: Scalars['ID']['output'];
  Int: Scalars['Int']['output'];
  Menu: Omit<Menu, 'items'> & { items: Array<ResolversParentTypes['Dessert']> };
  Mutation: Record<PropertyKey, never>;
  Query: Record<PropertyKey, never>;
  Review: SignedReviewRow;
  ReviewChanges: ReviewChanges;
  ReviewInput: ReviewInput;
  Session: Omit<Session, 'user'> & { user: ResolversParentTypes['User'] };
  SignInInput: SignInInput;
  SignUpInput: SignUpInput;
  String: Scalars['String']['output'];
  Subscription: Record<PropertyKey, never>;
  User: ProfileRow;
}>;

export interface DateTimeScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['DateTime'], any> {
  name: 'DateTime';
}

export type DessertResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Dessert'] = ResolversParentTypes['Dessert']> = ResolversObject<{
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  description?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  imageUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  ownerId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  rating?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  reviewCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  reviews?: Resolver<Array<ResolversTypes['Review']>, ParentType, ContextType>;
}>;

export type DessertPageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['DessertPage'] = ResolversParentTypes['DessertPage']> = ResolversObject<{
  items?: Resolver<Array<ResolversTypes['Dessert']>, ParentType, ContextType>;
  nextPage?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  total?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
}>;

export type MenuResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Menu'] = ResolversParentTypes['Menu']> = ResolversObject<{
  items?: Resolver<Array<ResolversTypes['Dessert']>, ParentType, ContextType>;
  nextCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
}>;

export type MutationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation']> = ResolversObject<{
  createDessert?: Resolver<ResolversTypes['Dessert'], ParentType, ContextType, RequireFields<MutationCreateDessertArgs, 'input'>>;
  createReview?: Resolver<ResolversTypes['Review'], ParentType, ContextType, RequireFields<MutationCreateReviewArgs, 'dessertId' | 'input'>>;
  deleteDessert?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationDeleteDessertArgs, 'dessertId'>>;
  deleteReview?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationDeleteReviewArgs, 'reviewId'>>;
  refreshSession?: Resolver<ResolversTypes['Session'], ParentType, ContextType, RequireFields<MutationRefreshSessionArgs, 'refreshToken'>>;
  signIn?: Resolver<ResolversTypes['Session'], ParentType, ContextType, RequireFields<MutationSignInArgs, 'input'>>;
  signInWithIdToken?: Resolver<ResolversTypes['Session'], ParentType, ContextType, RequireFields<MutationSignInWithIdTokenArgs, 'idToken'>>;
  signOut?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationSignOutArgs, 'refreshToken'>>;
  signUp?: Resolver<ResolversTypes['Session'], ParentType, ContextType, RequireFields<MutationSignUpArgs, 'input'>>;
  startIdTokenSignIn?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  updateDessert?: Resolver<ResolversTypes['Dessert'], ParentType, ContextType, RequireFields<MutationUpdateDessertArgs, 'dessertId' | 'input'>>;
  updateReview?: Resolver<ResolversTypes['Review'], ParentType, ContextType, RequireFields<MutationUpdateReviewArgs, 'input' | 'reviewId'>>;
}>;

export type QueryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query']> = ResolversObject<{
  dessert?: Resolver<Maybe<ResolversTypes['Dessert']>, ParentType, ContextType, RequireFields<QueryDessertArgs, 'dessertId'>>;
  desserts?: Resolver<ResolversTypes['DessertPage'], ParentType, ContextType, RequireFields<QueryDessertsArgs, 'page' | 'size'>>;
  dessertsByIds?: Resolver<Array<ResolversTypes['Dessert']>, ParentType, ContextType, RequireFields<QueryDessertsByIdsArgs, 'ids'>>;
  identityProvider?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  menu?: Resolver<ResolversTypes['Menu'], ParentType, ContextType, RequireFields<QueryMenuArgs, 'first'>>;
  profile?: Resolver<ResolversTypes['User'], ParentType, ContextType>;
}>;

export type ReviewResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Review'] = ResolversParentTypes['Review']> = ResolversObject<{
  authorId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  authorName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  dessertId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  rating?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  text?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type SessionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Session'] = ResolversParentTypes['Session']> = ResolversObject<{
  refreshToken?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  token?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  user?: Resolver<ResolversTypes['User'], ParentType, ContextType>;
}>;

export type SubscriptionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Subscription'] = ResolversParentTypes['Subscription']> = ResolversObject<{
  reviews?: SubscriptionResolver<Array<ResolversTypes['Review']>, "reviews", ParentType, ContextType, RequireFields<SubscriptionReviewsArgs, 'dessertId'>>;
}>;

export type UserResolvers<ContextType = Context, ParentType extends ResolversParentTypes['User'] = ResolversParentTypes['User']> = ResolversObject<{
  email?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
}>;

export type Resolvers<ContextType = Context> = ResolversObject<{
  DateTime?: GraphQLScalarType;
  Dessert?: DessertResolvers<ContextType>;
  DessertPage?: DessertPageResolvers<ContextType>;
  Menu?: MenuResolvers<ContextType>;
  Mutation?: MutationResolvers<ContextType>;
  Query?: QueryResolvers<ContextType>;
  Review?: ReviewResolvers<ContextType>;
  Session?: SessionResolvers<ContextType>;
  Subscription?: SubscriptionResolvers<ContextType>;
  User?: UserResolvers<ContextType>;
}>;

