import { asClass, asFunction, asValue, createContainer, type AwilixContainer } from 'awilix';
import type { Database } from './generated/index.js';
import { Identities } from './openid/identities.js';
import type { Provider } from './openid/provider.js';
import { Accounts } from './services/accounts.js';
import { Caller } from './services/caller.js';
import { Desserts } from './services/desserts.js';
import { createLoaders, type Loaders } from './services/loaders.js';
import { Reviews } from './services/reviews.js';

export interface Services {
  readonly db: Database;
  readonly tokenLifetimeMs: number;
  readonly provider: Provider | undefined;
  readonly accounts: Accounts;
  readonly identities: Identities;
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
export function wireServices(
  db: Database,
  tokenLifetimeMs: number,
  provider?: Provider,
): Container {
  return createContainer<Services>({ strict: true }).register({
    db: asValue(db),
    tokenLifetimeMs: asValue(tokenLifetimeMs),
    provider: asValue(provider),
    accounts: asClass(Accounts).singleton(),
    identities: asClass(Identities).singleton(),
    desserts: asClass(Desserts).singleton(),
    reviews: asClass(Reviews).singleton(),
    caller: asClass(Caller).scoped(),
    loaders: asFunction(createLoaders).scoped(),
  });
}

export function requestScope(container: Container, request: Request): Container {
  return container.createScope().register({ request: asValue(request) });
}
