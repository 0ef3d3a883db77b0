import type { HttpOperation, OpenapiIr, SecurityScheme } from '../../ir/openapi.js';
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

/** The data that the runtime makes a client's methods from. */
export function emitRoutes(api: OpenapiIr, clientType: Code): Code {
  const plans = new IntegerPlans(api.types);
  const operations = api.operations.map((operation) =>
    property(operation.method, routeOf(operation, plans)),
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
): Code {
  const { responses, security, ...request } = route;
  const event = kind === 'stream' && result.kind === 'object' ? result.fields : [];
  const integers = plans.of(event.find(({ key }) => key === 'data')?.shape ?? result);
  const errorPlans = errors.flatMap(({ status, body }) => {
    const plan = plans.ofError(body);
    return plan === undefined ? [] : [[status, plan] as const];
  });
  const entries = (values: object): Code[] =>
    Object.entries(values).flatMap(([key, value]) =>
      value === undefined ? [] : [property(key, data(value))],
    );
  return tallObject([
    ...entries({ ...request, security }),
    property('responses', byStatus(Object.entries(responses))),
    ...entries({ integers }),
    errorPlans.length === 0 ? [] : property('errorIntegers', byStatus(errorPlans)),
    stream === undefined ? [] : property('stream', routeOf(stream, plans)),
  ]);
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
