import type { Closable, ConnectOptions } from '../../database/connect-database.js';
import type { Driver } from '../../database/driver.js';
import type { Session } from '../../database/session.js';
import type { Auth } from '../../transport/options.js';
import type { RefreshTokens, TokenStorage } from '../account/token-store.js';
import type { Store } from '../cache/store.js';
import type { Emit, Extension } from '../events.js';
import type { OutboxOptions } from '../outbox/outbox.js';
import type { Accounts } from '../outbox/owners.js';
import type { Rename } from '../outbox/releases/renames.js';
import type { OutboxService } from '../outbox/start-outbox.js';
import type { TableSpec } from '../spec.js';
import type { WriteSpec } from '../writes/write-spec.js';
import type { RepositoryClass } from './build-repositories.js';

/** What generated code knows of an app. */
export interface Definition {
  readonly openDatabase?: (driver: Driver, options: ConnectOptions) => Promise<Closable>;
  readonly apis?: Readonly<Record<string, (options: never) => object>>;
  readonly tables?: readonly TableSpec[];
  readonly repositories?: Readonly<Record<string, RepositoryClass>>;
  readonly queued?: readonly WriteSpec[];
  readonly renames?: readonly Rename[];
  readonly preferences?: Readonly<Record<string, unknown>>;
  /** The parts of the runtime that the app uses, in order. Its bundle has no others. */
  readonly features?: readonly Feature[];
  /** Set for an app that has extensions. */
  readonly emit?: Emit;
}

/** What `createApp` takes. */
export interface AppOptions {
  readonly driver?: Driver;
  readonly database?: ConnectOptions;
  readonly apis?: Readonly<Record<string, object>>;
  readonly repositories?: object;
  readonly outbox?: OutboxOptions | undefined;
  readonly preferences?: object;
  readonly tokenStorage?: TokenStorage;
  readonly extensions?: readonly Extension<never>[] | undefined;
}

/** An app while its features add to it. */
export interface StartingApp {
  readonly options: AppOptions;
  readonly definition: Definition;
  readonly db: Closable;
  readonly session: Session;
  /** What the app and its repositories' context both have. */
  readonly shared: Record<string, unknown>;
  /** What the app alone has. */
  readonly members: Record<string, unknown>;
  /** Called when the network or a token has come, and failed work may succeed. */
  readonly onWake: (() => void)[];
  /** Called first when the app is closed. The database closes once all have ended. */
  readonly onClosing: (() => unknown)[];
  /** Called when nothing that was under way can end any more. */
  readonly onEnd: ((kind: 'signed-out' | 'closed') => void)[];
  /** From `withApis`. */
  store?: Store;
  accounts?: Accounts;
  /** From `withOutbox`. */
  enqueue?: OutboxService['enqueue'];
}

export type Feature = (app: StartingApp) => void | Promise<void>;

interface ClientSetup {
  readonly client?: object;
  readonly auth?: Auth;
  readonly refreshTokens?: RefreshTokens<object>;
}

export function setupOf({ apis }: AppOptions, name: string): ClientSetup {
  const setup = apis?.[name];
  if (setup === undefined) throw new TypeError(`\`createApp\` needs \`apis.${name}\`.`);
  return setup;
}
