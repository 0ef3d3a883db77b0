import { createTransport, sendForReply } from '../../runtime/transport/create-transport.js';

/** A function that sends through one transport: a repeatable GET, unless told otherwise. */
export function sender(client) {
  const transport = createTransport(client);
  return ({ path = '/', ...request } = {}, options = {}) =>
    sendForReply(
      transport,
      {
        operation: 'Ping',
        variables: {},
        method: 'GET',
        url: client.url + path,
        repeatable: true,
        ...request,
      },
      options,
    );
}
