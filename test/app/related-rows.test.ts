import { afterEach, describe, expect, test, vi } from 'vitest';
import * as convert from '../../runtime/app/convert.js';
import { ApiError } from '../../runtime/transport/api-error.js';
import { compileErrors } from '../support/compile.js';
import { generateProject } from '../support/project.js';
import { appsOf, everyEngine } from './support/tables.js';
import { CACHE_ONLY } from './support/world.js';

const TICKET = 'id due owner { id name } helper { id name } tags { id name } watchers { id name }';
const files = {
  'schema/api.graphql': `
    type Person { id: ID!, name: String! }
    type Tag { id: ID!, name: String! }
    type Ticket { id: ID!, due: String!, owner: Person!, helper: Person, tags: [Tag!]!, watchers: [Person!]! }
    type Query { tickets(page: Int): [Ticket!]!, ticket(id: ID!): Ticket, people: [Person!]!, ping: Int }
    type Mutation { edit(id: ID!): Ticket! }`,
  'queries/all.graphql': `
    query List($page: Int) { tickets(page: $page) { ${TICKET} } }
    query One($id: ID!) { ticket(id: $id) { ${TICKET} } }
    query People { people { id name } }
    query Ping { ping }
    mutation Edit($id: ID!) { edit(id: $id) { ${TICKET} } }`,
  'maps.ts': `export const ids = (people: readonly { id: string }[]): string => people.map(({ id }) => id).join();`,
  'sql/tables.sql': `
    CREATE TABLE person (id TEXT NOT NULL PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE ticket (
      id TEXT NOT NULL PRIMARY KEY, due INTEGER NOT NULL, watcher_ids TEXT NOT NULL,
      owner_id TEXT NOT NULL REFERENCES person (id), helper_id TEXT);
    CREATE TABLE ticket_tag (
      ticket_id TEXT NOT NULL REFERENCES ticket (id), tag_id TEXT NOT NULL, name TEXT NOT NULL,
      PRIMARY KEY (ticket_id, tag_id));`,
};
const config = {
  apis: { api: { graphql: 'schema/api.graphql' } },
  models: {
    Person: { from: 'api.Person' },
    Ticket: {
      from: 'api.Ticket',
      fields: {
        due: { values: { soon: 1, later: 2 } },
        owner_id: 'owner.id',
        helper_id: 'helper.id',
        watcher_ids: { from: ['watchers'], map: './maps.ts#ids' },
      },
    },
    TicketTag: { from: 'api.Tag', fields: { ticket_id: { parent: 'Ticket' }, tag_id: 'id' } },
  },
  repositories: {
    tickets: {
      list: 'api.List',
      one: 'api.One',
      people: 'api.People',
      ping: 'api.Ping',
      edit: 'api.Edit',
    },
  },
};

const named = (id: string) => ({ id, name: id.toUpperCase() });
const ticket = (id: string, changes = {}) => ({
  ...{ id, due: 'soon', owner: named('ann'), helper: null, tags: [], watchers: [] },
  ...changes,
});
const DAY = 864e5;
const wait = (ms: number) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms });
afterEach(() => vi.useRealTimers());

describe.each(everyEngine)('on %s', (_, dialect, newDatabase) => {
  const startEmpty = appsOf(dialect, newDatabase, files, config);
  async function start(...list: object[]) {
    const world = await startEmpty();
    world.answers.list = { tickets: list };
    const first = await world.tickets.list().get();
    const cached = async () => (await world.tickets.list().get(CACHE_ONLY)).data.tickets;
    const column = async (text: string) => (await world.query(`${text} ORDER BY 1`)).flat();
    return { ...world, first, cached, column };
  }

  describe('a related object', () => {
    test('follows its foreign key to another row, from null, and back to null', async () => {
      const { answers, tickets, query, cached } = await start(ticket('1'));
      answers.edit = { edit: ticket('1', { owner: named('bob'), helper: named('cy') }) };
      await tickets.edit({ id: '1' });
      expect(await cached()).toMatchObject([{ owner: named('bob'), helper: named('cy') }]);
      await query("UPDATE ticket SET helper_id = NULL, owner_id = 'cy'");
      expect(await cached()).toMatchObject([{ owner: named('cy'), helper: null }]);
    });

    test('is null while its row is not cached', async () => {
      const { query, cached } = await start(ticket('1', { helper: named('bob') }));
      await query("UPDATE ticket SET helper_id = 'stranger'");
      expect(await cached()).toMatchObject([{ helper_id: 'stranger', helper: null }]);
    });
  });

  test('objects are stored although their field only feeds a column', async () => {
    const { first, column } = await start(ticket('1', { watchers: [named('di')] }));
    expect(await column('SELECT name FROM person')).toEqual(['ANN', 'DI']);
    expect(first.data.tickets[0]).not.toHaveProperty('watchers');
  });

  test("join rows leave with their item, but not another object's, nor the user's own", async () => {
    const tags = [named('x'), named('y')];
    const { answers, tickets, query, cached, column } = await start(
      ticket('1', { tags }),
      ticket('2', { tags }),
    );
    await query("INSERT INTO ticket_tag VALUES ('1', 'own', 'OWN')");
    answers.edit = { edit: ticket('1', { tags: [] }) };
    await tickets.edit({ id: '1' });
    expect(await column('SELECT ticket_id || tag_id FROM ticket_tag')).toEqual([
      '1own',
      '2x',
      '2y',
    ]);
    expect((await cached()).map((own) => own.tags.length)).toEqual([0, 2]);
  });

  test("a slow read does not take away a later write's join rows", async () => {
    const { answers, tickets, column } = await start(ticket('1'));
    answers.edit = { edit: ticket('1', { tags: [named('x')] }) };
    answers.list = () => tickets.edit({ id: '1' }).then(() => ({ tickets: [ticket('1')] }));
    await tickets.list().refresh();
    expect(await column('SELECT tag_id FROM ticket_tag')).toEqual(['x']);
  });

  test('a row that cannot be mapped costs only itself, and is reported', async () => {
    const { first, column } = await start(
      ticket('1', { due: 'never', owner: named('bob') }),
      ticket('2'),
    );
    expect(first).toMatchObject({ data: { tickets: [{ id: '2' }] }, error: { kind: 'decode' } });
    expect(await column('SELECT id FROM person')).toEqual(['ann', 'bob']);
  });

  test('a write stores its own row, and rejects for a bad one inside it', async () => {
    const { answers, tickets, column } = await start(ticket('1'));
    const tags = [named('x'), { id: 'y', name: null }];
    answers.edit = { edit: ticket('1', { due: 'later', tags }) };
    await expect(tickets.edit({ id: '1' })).rejects.toMatchObject({ kind: 'not-null' });
    expect(await column('SELECT due FROM ticket')).toEqual([2]);
    expect(await column('SELECT tag_id FROM ticket_tag')).toEqual(['x']);
  });

  test('a read of that row alone fails, and keeps what it had', async () => {
    const { answers, tickets } = await start();
    answers.one = { ticket: ticket('1') };
    await tickets.one({ id: '1' }).get();
    answers.one = { ticket: ticket('1', { due: 'never' }) };
    await expect(tickets.one({ id: '1' }).get({ policy: 'network-only' })).rejects.toMatchObject({
      kind: 'decode',
    });
    expect((await tickets.one({ id: '1' }).get(CACHE_ONLY)).data.ticket.due).toBe(1);
  });

  test.each([
    ['a few', 4, ''],
    ['more than the journal keeps of', 70, 'x'.repeat(1000)],
  ])(
    'a slow refresh lands after %s other answers, but undoes no write',
    async (_, count, padding) => {
      const { answers, tickets, cached } = await start(ticket('1'), ticket('2'));
      wait(5000);
      answers.people = { people: [...'abcdefgh'].map((id) => named(id + padding)) };
      answers.edit = { edit: ticket('2') };
      answers.list = async () => {
        await tickets.edit({ id: '2' });
        for (let done = 0; done < count; done++, wait(61_000)) await tickets.people().get();
        return { tickets: [ticket('1', { due: 'later' }), ticket('2', { due: 'later' })] };
      };
      await tickets.list().refresh();
      expect(await cached()).toMatchObject([{ due: 2 }, { due: 1 }]);
    },
  );

  describe('eviction', () => {
    async function startPages() {
      const world = await start();
      world.answers.list = ({ page }) => ({ tickets: [ticket(`${page}a`), ticket(`${page}b`)] });
      for (const page of [1, 2, 3]) {
        wait(DAY);
        await world.tickets.list({ page }).get();
      }
      return world;
    }

    test('counts no time since the server last answered', async () => {
      const { app, answers, tickets, column } = await startPages();
      wait(60 * DAY);
      answers.ping = () => Promise.reject(new ApiError('network', 'No connection.'));
      await expect(tickets.ping().get()).rejects.toThrow();
      expect(await app.evict({ olderThan: '30d' })).toEqual({ results: 0, rows: 0 });
      expect(await app.evict({ olderThan: '36h' })).toEqual({ results: 2, rows: 2 });
      expect(await column('SELECT id FROM ticket')).toEqual(['2a', '2b', '3a', '3b']);
      answers.ping = { ping: 1 };
      await tickets.ping().get();
      expect(await app.evict({ olderThan: '30d' })).toEqual({ results: 2, rows: 5 });
    });

    test('drops the oldest until a size is met, and keeps the newest', async () => {
      const { app, column } = await startPages();
      expect(await app.evict({ maxRows: 7 })).toEqual({ results: 0, rows: 0 });
      expect(await app.evict({ maxResults: 2 })).toEqual({ results: 2, rows: 2 });
      expect(await app.evict({ maxRows: 0 })).toEqual({ results: 1, rows: 2 });
      expect(await column('SELECT id FROM ticket')).toEqual(['3a', '3b']);
      await expect(app.evict({})).rejects.toThrow('needs `olderThan`');
      await expect(app.evict({ maxRows: -1 })).rejects.toThrow('`maxRows` must be');
    });

    test('finds a row that left its result after an earlier eviction', async () => {
      const { app, answers, tickets, column } = await start(ticket('1'), ticket('2'));
      await app.evict({ olderThan: '1d' });
      wait(2 * DAY);
      answers.list = { tickets: [ticket('2')] };
      await tickets.list().refresh();
      expect(await app.evict({ olderThan: '1d' })).toEqual({ results: 0, rows: 1 });
      expect(await column('SELECT id FROM ticket')).toEqual(['2']);
    });
  });
});

test.each([
  ['toText', null],
  ['toText', 2 ** 60],
  ['toText', {}],
  ['toBigint', 2 ** 60],
  ['toInteger', [1]],
  ['toNumber', ''],
  ['toNumber', null],
  ['toBit', null],
  ['toBit', 'false'],
  ['toList', 'text'],
])('`%s` makes no value out of %j', (name, value) => {
  expect(() => convert[name](value, 'price')).toThrow('The field `price`');
});

describe('linking', () => {
  const schema = `
    enum Currency { EUR USD }
    type Person { id: ID!, name: String! }
    type Robot { id: ID! }
    union Actor = Person | Robot
    type Pie { id: ID!, price(currency: Currency = EUR): Int!, baker: Actor }
    type Query { pie: Pie! }`;
  const baker = 'baker { ... on Person { id name } ... on Robot { id } }';
  const generate = (first: string, second: string, variables = '') =>
    generateProject(
      {
        'schema/api.graphql': schema,
        'queries/all.graphql': `query First { pie { id ${first} ${baker} } } query Second${variables} { pie { id ${second} ${baker} } }`,
        'sql/pie.sql':
          'CREATE TABLE pie (id TEXT NOT NULL PRIMARY KEY, price INTEGER NOT NULL, baker_id TEXT);',
      },
      {
        apis: config.apis,
        models: { Pie: { from: 'api.Pie', fields: { baker_id: 'baker.id' } } },
        repositories: { pies: { first: 'api.First', second: 'api.Second' } },
      },
    );

  test.each([
    ['price(currency: EUR)', 'price(currency: USD)', '', true],
    ['price', 'dollars: price(currency: USD)', '', true],
    ['price', 'price(currency: $in)', '($in: Currency)', true],
    ['price', 'price(currency: EUR)', '', false],
    ['price', 'price dollars: price(currency: USD)', '', false],
  ])('`%s` beside `%s`', async (first, second, variables, warns) => {
    const { diagnostics } = await generate(first, second, variables);
    expect(diagnostics.map(({ code }) => code)).toEqual(warns ? ['link/shared-column'] : []);
  });

  test('a column takes a field that every member of a union has', async () => {
    const project = await generate('price', 'price');
    const { toPie } = await project.load();
    expect(toPie({ id: '1', price: 2, baker: { id: 'r' } }).baker_id).toBe('r');
    expect(compileErrors([project.root])).toBe('');
  });
});

describe.each(everyEngine)('a related object on %s', (_, dialect, newDatabase) => {
  const start = appsOf(
    dialect,
    newDatabase,
    {
      'schema/api.graphql': `
        type Person { id: ID!, login: String! }
        type Board { org: String!, number: Int!, title: String! }
        type Card { id: ID!, org: String!, boardNumber: Int, board: Board, author: Person! }
        type Query { cards: [Card!]!, card(id: ID!): Card, people: [Person!]!, boards: [Board!]! }`,
      'queries/all.graphql': `
        query Cards { cards { id org boardNumber board { org number title } author { id login } } }
        query OneCard($id: ID!) { card(id: $id) { id org boardNumber board { org number title } author { id login } } }
        query Others { people { id login } boards { org number title } }`,
      'sql/tables.sql': `
        CREATE TABLE person (id TEXT NOT NULL PRIMARY KEY, login TEXT NOT NULL UNIQUE);
        CREATE TABLE board (
          org TEXT NOT NULL, number INTEGER NOT NULL, title TEXT NOT NULL, PRIMARY KEY (org, number));
        CREATE TABLE card (
          id TEXT NOT NULL PRIMARY KEY, org TEXT NOT NULL, board_number INTEGER,
          author_login TEXT NOT NULL REFERENCES person (login) ON UPDATE CASCADE,
          FOREIGN KEY (org, board_number) REFERENCES board (org, number));`,
    },
    {
      apis: { api: { graphql: 'schema/api.graphql' } },
      models: {
        Person: { from: 'api.Person' },
        Board: { from: 'api.Board' },
        Card: { from: 'api.Card', fields: { author_login: 'author.login' } },
      },
      repositories: { all: { cards: 'api.Cards', card: 'api.OneCard', others: 'api.Others' } },
    },
  );

  test('follows a key of two columns, and one that refers to an address', async () => {
    const { answers, all, query } = await start();
    const boards = [1, 2].map((number) => ({ org: 'o', number, title: `B${number}` }));
    const people = ['ann', 'bob'].map((login, id) => ({ id: `${id}`, login }));
    const card = { id: 'c', org: 'o', boardNumber: 1, board: boards[0], author: people[0] };
    Object.assign(answers, { cards: { cards: [card] }, others: { people, boards } });
    await all.cards().get();
    await all.others().get();
    const cached = async () => (await all.cards().get(CACHE_ONLY)).data.cards[0];
    expect(await cached()).toMatchObject({ board: boards[0], author: people[0] });
    await query("UPDATE card SET board_number = 2, author_login = 'bob'");
    expect(await cached()).toMatchObject({ board: boards[1], author: people[1] });
    const opened = async () => (await all.card({ id: 'c' }).get(CACHE_ONLY)).data.card;
    expect(await opened()).toEqual(await cached());
    await query("UPDATE person SET login = 'rob' WHERE login = 'bob'");
    await query('UPDATE card SET board_number = NULL');
    expect(await cached()).toMatchObject({ board: null, author: { id: '1', login: 'rob' } });
    expect(await opened()).toEqual(await cached());
  });
});
