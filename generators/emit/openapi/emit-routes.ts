import type { HttpOperation, OpenapiIr, Schema, SecurityScheme } from '../../ir/openapi.js';
import {
  code,
  data,
  declared,
  object,
  property,
  runtimeType,
  tallObject,
  trusted,
  type Code,
} from '../printer/index.js';
import { IntegerPlans } from './integer-plans.js';

type EntryMaker = (key: string, value: unknown) => Code;

/** The data that the runtime makes a client's methods from. */
export function emitRoutes(api: OpenapiIr, clientType: Code): Code {
  const plans = new IntegerPlans(api.types);
  const entry = entryMaker();
  const operations = api.operations.map((operation) =>
    property(operation.method, routeOf(operation, plans, entry)),
  );
  const schemes = api.securitySchemes.map((one) => property(one.scheme, credentialOf(one)));
  const integers = plans.table().map(([name, plan]) => property(name, data(plan)));
  const table = tallObject([
    property('operations', tallObject(operations)),
    schemes.length === 0 ? [] : property('schemes', tallObject(schemes)),
    integers.length === 0 ? [] : property('integers', tallObject(integers)),
  ]);
  return code`export const ${declared('routes')}: ${runtimeType('OpenapiRoutes')}<${clientType}> = ${table};`;
}

function routeOf(
  { route, kind, result, errors, stream }: HttpOperation,
  plans: IntegerPlans,
  entry: EntryMaker,
): Code {
  const { responses, security, ...request } = route;
  const hasEvents = kind === 'stream' && /event-stream/i.test(route.accept ?? '');
  const integers = plans.of(hasEvents ? dataOf(result) : result);
  const errorPlans = errors.flatMap(({ status, body }) => {
    const plan = plans.ofError(body);
    return plan === undefined ? [] : [[status, plan] as const];
  });
  return tallObject([
    ...Object.entries(request).map(([key, value]) => entry(key, value)),
    entry('security', security),
    entry('responses', responses),
    entry('integers', integers),
    entry('errorIntegers', errorPlans.length === 0 ? undefined : Object.fromEntries(errorPlans)),
    stream === undefined ? [] : property('stream', routeOf(stream, plans, entry)),
  ]);
}

function dataOf(event: Schema): Schema {
  if (event.kind === 'union') return { kind: 'union', members: event.members.map(dataOf) };
  return (
    (event.kind === 'object' && event.fields.find(({ key }) => key === 'data')?.shape) || event
  );
}

/** Most routes repeat a few values, each of which is built once. */
function entryMaker(): EntryMaker {
  const made = new Map<string, Code>();
  return (key, value) => {
    if (value === undefined) return [];
    const spelling = key + JSON.stringify(value);
    const isByStatus = key === 'responses' || key === 'errorIntegers';
    const entry =
      made.get(spelling) ??
      property(key, isByStatus ? byStatus(Object.entries(Object(value))) : data(value));
    made.set(spelling, entry);
    return entry;
  };
}

function byStatus(entries: readonly (readonly [string, unknown])[]): Code {
  return object(
    entries.map(([status, value]) =>
      /^\d{3}$/.test(status)
        ? [trusted(`${status}: `), data(value)]
        : property(status, data(value)),
    ),
  );
}

function credentialOf(scheme: SecurityScheme): Code {
  const { kind } = scheme;
  return data(kind === 'apiKey' ? Object.assign({ kind }, scheme) : { kind });
}
