import { asClass, asFunction, asValue, createContainer, type AwilixContainer } from 'awilix';
import type { Database } from './generated/index.js';
import { Accounts } from './services/accounts.js';
import { Caller } from './services/caller.js';
import { Desserts } from './services/desserts.js';
import { createLoaders, type Loaders } from './services/loaders.js';
import { Reviews } from './services/reviews.js';

export interface Services {
  readonly db: Database;
  readonly tokenLifetimeMs: number;
  readonly accounts: Accounts;
  readonly desserts: Desserts;
  readonly reviews: Reviews;
  /** These exist only in a request's scope. */
  readonly request: Request;
  readonly caller: Caller;
  readonly loaders: Loaders;
}

export interface Context {
  readonly services: Services;
}

export type Container = AwilixContainer<Services>;

/** `strict` refuses a singleton that would keep one request's service for the next. */
export function wireServices(db: Database, tokenLifetimeMs: number): Container {
  return createContainer<Services>({ strict: true }).register({
    db: asValue(db),
    tokenLifetimeMs: asValue(tokenLifetimeMs),
    accounts: asClass(Accounts).singleton(),
    desserts: asClass(Desserts).singleton(),
    reviews: asClass(Reviews).singleton(),
    caller: asClass(Caller).scoped(),
    loaders: asFunction(createLoaders).scoped(),
  });
}

export function requestScope(container: Container, request: Request): Container {
  return container.createScope().register({ request: asValue(request) });
}
