import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eventually } from '../app/support/world.js';
import { serverUrl } from '../postgres/servers.js';
import { tokenOf } from './forge/server.js';
import { startWorld } from './forge/world.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 6);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
/**
 * Rare orders that every run plays: a draft typed beside a held twin, a corrected create's twin, a
 * refused create under a cancelled one, and a replayed answer after a sync.
 */
const RARE_SEEDS = { graphql: [1196, 1345, 1133], openapi: [1211] };
const TEMPORARY = /-[12]\d{9}|00000000-/;
const NAMES = ['bug', 'docs', 'ui'];

const problem = (status, headers?) => ({ status, headers, body: { message: 'No.' } });
const coded = (code) => ({
  status: 200,
  body: { errors: [{ message: 'No.', extensions: { code } }] },
});
const MISHAPS = [
  { drop: 'request' },
  { drop: 'reply' },
  { drop: 'reply' },
  { ...problem(504), runs: true },
  { status: 200, body: '<html><body>Sign in to this network</body></html>' },
  { status: 403, body: '<html><body>Blocked</body></html>' },
  { status: 302, headers: { location: '/login' } },
  problem(429, { 'retry-after': '30' }),
  problem(503),
  problem(500),
  problem(401),
  problem(400, { 'www-authenticate': 'Bearer error="invalid_token"' }),
];
const GRAPHQL_MISHAPS = [
  { status: 200 },
  ...['THROTTLED', 'INTERNAL_SERVER_ERROR', 'UNAUTHENTICATED'].map(coded),
];

const KINDS = [
  ...[
    'create',
    'create',
    'edit',
    'edit',
    'editNow',
    'remove',
    'comment',
    'addLabel',
    'renameLabel',
    'removeLabel',
  ],
  ...[
    'list',
    'list',
    'byNumber',
    'type',
    'type',
    'flush',
    'flush',
    'retry',
    'discard',
    'restart',
    'upgrade',
    'switchAccount',
    'wait',
  ],
  ...[
    'mishap',
    'mishap',
    'mishap',
    'slow',
    'slow',
    'release',
    'theirIssue',
    'theirLabel',
    'sync',
    'sync',
    'cutStreams',
  ],
];

const step = fc.record({
  kind: fc.constantFrom(...KINDS),
  pick: fc.nat(1000),
  flavour: fc.constantFrom('', '', '', '', 'bad', 'locked'),
  tab: fc.nat(1),
});

async function play(variant, world, steps) {
  const { server, forge } = world;
  let account = 'ann';
  async function open(release) {
    const tab = await world.open({ release, api: { refreshTokens: () => undefined } });
    const view = { state: undefined };
    tab.call('issues.shown').watch((state) => (view.state = state));
    return { ...tab, view };
  }
  const tabs = [await open(1), await open(1)];
  await tabs[0].app.tokens.forge.set(tokenOf(account));
  await refreshAll(tabs[0]);
  await tabs[0].call('issues.changes').refresh();

  const running: Promise<unknown>[] = [];
  const gates: (() => void)[] = [];
  /** The writes that were made, in order, each under the note that the server logs for it. */
  const writes: {
    id?: string;
    note: string;
    account: string;
    mark?: string;
    isDeletion?: boolean;
    isComment?: boolean;
    isDropped?: boolean;
    isMoved?: boolean;
  }[] = [];
  /** What the user typed beside each issue, by its mark. */
  const typed = new Map<string, { draft: string; memos: string[] }>();
  /** The marks of the issues that the second writer has changed. */
  const theirMarks = new Set();
  const inBackground = (work) => void running.push(work.catch(expected));
  const releaseGates = () => gates.splice(0).forEach((release) => release());

  for (const [index, { kind, pick, flavour, tab }] of steps.entries()) {
    const { app, call, rows, release } = tabs[tab];
    const { draft, memo } = namesIn(release);
    const oneOf = (items) => items[pick % items.length];
    const [id, number, mark] = oneOf(
      await rows("SELECT id, number, mark FROM issue WHERE repo = 'app' ORDER BY mark, id"),
    ) ?? [102, 1, 'first'];
    const labels = await rows('SELECT id, name FROM label ORDER BY name');
    const [labelId, label = 'bug'] = oneOf(labels) ?? [];
    const note = `<${index}>`;
    const text = flavour + note;
    async function queue(entry, args, about = {}) {
      // The table refuses a name that it shows on another row.
      const queued = await call(entry, args).catch((error) =>
        error.kind === 'unique' ? undefined : Promise.reject(error),
      );
      if (!queued) return;
      writes.push({ id: queued.id, note, account, ...about });
    }
    const actions = {
      create: () =>
        queue(
          'issues.create',
          { title: text, mark: note, labels: labelId ? [labelId] : [] },
          { mark: note },
        ),
      edit: () =>
        queue(
          release === 1 ? 'issues.edit' : 'issues.change',
          { index: number, title: text, note },
          { mark },
        ),
      remove: () => queue('issues.remove', { index: number, note }, { mark, isDeletion: true }),
      comment: () =>
        queue(
          'comments.create',
          { issueId: id, text: `${text} #${number}`, note },
          { mark, isComment: true },
        ),
      addLabel: () => queue('labels.create', { name: oneOf(NAMES), note }),
      renameLabel: () => queue('labels.rename', { label, name: NAMES[index % 3], note }),
      removeLabel: () =>
        release > 1 && queue('labels.remove', { label, note }, { isDeletion: true }),
      async editNow() {
        releaseGates();
        server.online();
        writes.push({ note, account, mark });
        await call('issues.editNow', { index: number, title: text, note }).catch(expected);
      },
      list: () =>
        inBackground(
          call(oneOf(['issues.list', 'issues.list', 'labels.list', 'comments.list'])).refresh(),
        ),
      byNumber: () => inBackground(call('issues.byNumber', { index: number }).get()),
      sync: () => inBackground(call('issues.changes').refresh()),
      cutStreams: () => server.cutStreams(),
      async type() {
        const changed = await app.db.transaction(async () => {
          const found = await rows(
            `UPDATE issue SET ${draft} = '${note}' WHERE id = ${id} RETURNING id`,
          );
          return found.length > 0 && rows(`INSERT INTO ${memo} VALUES (${id}, '${note}')`);
        });
        if (changed)
          typed.set(mark, { draft: note, memos: [...(typed.get(mark)?.memos ?? []), note] });
      },
      flush: () => inBackground(app.outbox.flush()),
      async retry() {
        const entries = await app.outbox.entries();
        const entry = oneOf(entries.filter(({ status }) => status === 'refused'));
        if (!entry) return;
        for (const write of writes)
          write.isMoved ||= entries.some((other) => other.id === write.id);
        await app.outbox
          .retry(entry.id)
          .catch((error) => ['unique', 'discarded'].includes(error.kind) || Promise.reject(error));
      },
      async discard() {
        const entry = oneOf(await app.outbox.entries());
        if (!entry) return;
        writes.find((write) => write.id === entry.id).isDropped = true;
        await app.outbox.discard(entry.id);
      },
      async restart() {
        await app.close();
        tabs[tab] = await open(release);
      },
      // The second release runs beside the first. The third has a migration, so every tab reloads.
      async upgrade() {
        const reloading = release === 1 ? [tab] : [0, 1];
        for (const own of reloading) await tabs[own].app.close();
        for (const own of reloading) tabs[own] = await open(Math.min(release + 1, 3));
      },
      async switchAccount() {
        account = account === 'ann' ? 'bob' : 'ann';
        if (pick % 2) await app.tokens.forge.clear();
        await app.tokens.forge.set(tokenOf(account));
      },
      wait: () => world.skip(oneOf([1000, 40_000, 40_000, 2 * 864e5])),
      mishap: () =>
        server.next(
          oneOf(variant.protocol === 'graphql' ? [...MISHAPS, ...GRAPHQL_MISHAPS] : MISHAPS),
        ),
      slow: () =>
        server.next({ [pick % 2 ? 'before' : 'after']: new Promise((go) => gates.push(go)) }),
      release: () => gates.splice(pick % (gates.length || 1), 1)[0]?.(),
      theirIssue() {
        const address = { repo: 'app', index: oneOf(forge.issues({ repo: 'app' }))?.number };
        theirMarks.add(oneOf(forge.issues({ repo: 'app' }))?.mark);
        const change = oneOf(['addIssue', 'editIssue', 'editIssue', 'removeIssue']);
        asAnotherWriter(() =>
          forge[change]({
            ...address,
            title: `theirs ${note}`,
            ...(change === 'addIssue' && { mark: `theirs ${note}` }),
          }),
        );
      },
      theirLabel: () =>
        asAnotherWriter(() =>
          forge[oneOf(['addLabel', 'editLabel', 'removeLabel'])]({
            label: NAMES[index % 3],
            name: NAMES[(pick >> 2) % 3],
          }),
        ),
    };
    // A first attempt does not outlast the minutes for which a 409 is put down to it.
    if (kind === 'wait') releaseGates();
    await actions[kind]();
    // A created row is never there twice, unless someone has made the server's copy look like another.
    const listed = await tabs[tab]
      .call('issues.list')
      .get({ policy: 'cache-only' })
      .then(({ data }) => marksIn(data), expected);
    for (const marks of [(await tabs[tab].rows('SELECT mark FROM issue')).flat(), listed ?? []]) {
      const twice = marks.filter((own, at) => marks.indexOf(own) !== at && !theirMarks.has(own));
      const wasRetried = (own) => writes.find((write) => write.note === own)?.isMoved;
      expect(
        twice.filter((own) => !wasRetried(own)),
        `shown twice after step ${index}`,
      ).toEqual([]);
    }
    // Lets requests advance by a varying amount.
    await new Promise((done) => (pick % 3 === 0 ? setTimeout(done, pick % 7) : setImmediate(done)));
  }

  server.online();
  releaseGates();
  await Promise.all(running);
  const last = tabs.toSorted((left, right) => right.release - left.release)[0];
  const { app, rows, release } = last;
  for (let round = 0; (await last.statuses()).includes('pending'); round++) {
    expect(round, 'the queue is jammed').toBeLessThan(40);
    world.skip(31_000);
    await app.tokens.forge.set(tokenOf(round % 2 ? 'bob' : 'ann'));
    await app.outbox.flush();
  }
  const refused = new Map((await app.outbox.entries()).map((entry) => [entry.id, entry]));
  const placeOf = ({ note }) => forge.applied.findIndex((line) => line.note === note);
  const isLive = (mark) => forge.allIssues.some((issue) => issue.mark === mark && !issue.isDeleted);
  const wasCancelled = ({ mark }) =>
    !forge.allIssues.some((issue) => issue.mark === mark) &&
    writes.some((other) => other.isDeletion && other.mark === mark);

  // No write is doubled or misdirected, and none is lost: it took effect, or is kept, or the user dropped it.
  for (const write of writes) {
    const lines = forge.applied.filter(({ note }) => note === write.note);
    expect(lines.length, `${write.note} is doubled`).toBeLessThan(2);
    if (lines.length > 0)
      expect(lines[0], 'it is misdirected').toEqual({
        note: write.note,
        account: write.account,
        mark: write.mark,
      });
    const isAccountedFor =
      !write.id ||
      refused.has(write.id) ||
      write.isDropped ||
      (write.mark && wasCancelled(write)) ||
      (write.isDeletion && !isLive(write.mark));
    const isLabelCancelled =
      !write.mark && writes.some((other) => other.isDeletion && !other.mark && placeOf(other) < 0);
    if (!isAccountedFor && !isLabelCancelled)
      expect(lines, `${write.note} is lost`).toHaveLength(1);
  }
  expect(server.reusedKeys).toEqual([]);
  expect(server.requests.filter(({ url, sent }) => TEMPORARY.test(url + sent))).toEqual([]);

  // One account's queued writes land in order, and none lands on top of its later online write.
  const landed = writes.filter(
    (write) => placeOf(write) >= 0 && !write.isMoved && !write.isDropped && !refused.has(write.id),
  );
  for (const [at, write] of landed.entries()) {
    const passed = landed
      .slice(0, at)
      .filter(
        (earlier) =>
          earlier.id &&
          earlier.account === write.account &&
          (write.id || (earlier.mark === write.mark && !earlier.isComment)) &&
          placeOf(earlier) > placeOf(write),
      );
    expect(passed, `${write.note} passed earlier writes`).toEqual([]);
  }

  const { title, draft, memo } = namesIn(release);
  const sorted = (list) => list.map((row) => row.join(' ')).sort();
  const theirs = forge.issues({ repo: 'app' });
  // A sync alone brings the issues into line with the server, deletions included.
  await Promise.all(tabs.filter((tab) => tab !== last).map((tab) => tab.app.close()));
  // The third release maps them differently, so its sync starts anew and sees no tombstones.
  const entry = release === 3 ? 'issues.list' : 'issues.changes';
  expect((await last.call(entry).refresh()).error).toBeUndefined();
  expect(sorted(await rows(`SELECT id, number, ${title} FROM issue`))).toEqual(
    sorted(theirs.map((issue) => [issue.id, issue.number, issue.title])),
  );
  await refreshAll(last);
  await eventually(() => expect(marksIn(last.view.state.data)).toEqual(marksIn(theirs)));
  expect(sorted(await rows('SELECT id, name FROM label'))).toEqual(
    sorted(forge.labels().map(Object.values)),
  );
  expect(sorted(await rows('SELECT id, issue_id, text FROM comment'))).toEqual(
    sorted(forge.comments().map(Object.values)),
  );
  expect(sorted(await rows('SELECT issue_id, label_id FROM issue_label'))).toEqual(
    sorted(theirs.flatMap((issue) => issue.labels.map((own) => [issue.id, own.id]))),
  );
  expect(
    await rows(
      "SELECT scope, name, value FROM _tenon_values WHERE scope LIKE 'pending:%' OR scope = 'twins'",
    ),
  ).toEqual([]);

  // What the user typed beside an issue is there for as long as the issue is.
  for (const [mark, own] of typed) {
    const create = writes.find(({ note }) => note === mark);
    if (!isLive(mark) || create?.isDropped || refused.has(create?.id)) continue;
    expect(await rows(`SELECT ${draft} FROM issue WHERE mark = '${mark}'`), mark).toEqual([
      [own.draft],
    ]);
    const memos = await rows(
      `SELECT m.text FROM ${memo} m JOIN issue ON issue.id = m.issue_id WHERE mark = '${mark}'`,
    );
    expect(memos.flat().sort(), mark).toEqual(own.memos.toSorted());
  }
}

function marksIn(data) {
  return (data.issues ?? data).map(({ mark }) => mark);
}

function namesIn(release) {
  return release === 3
    ? { title: 'heading', draft: 'sketch', memo: 'reminder' }
    : { title: 'title', draft: 'draft', memo: 'memo' };
}

async function refreshAll({ call }) {
  for (const entry of ['issues.list', 'labels.list', 'comments.list'])
    expect((await call(entry).get({ policy: 'network-only' })).error).toBeUndefined();
}

function asAnotherWriter(write: () => unknown) {
  try {
    write();
  } catch (error) {
    if (!error.status) throw error;
  }
}

function expected(error) {
  if (error.name !== 'ApiError' && !['closed', 'not-cached', 'unsendable'].includes(error.kind))
    throw error;
}

// Tabs need a server of their own to share, and PGlite has one connection.
const dialects = serverUrl ? ['sqlite', 'postgres'] : ['sqlite'];
const variants = dialects.flatMap((dialect) =>
  ['graphql', 'openapi'].map((protocol) => ({ dialect, protocol })),
);

test.for(variants)(
  'on $dialect over $protocol, no mix of writes and mishaps loses, doubles or misdirects one',
  { timeout: 120_000 + RUNS * 10_000 },
  async (variant) => {
    const failures: string[] = [];
    const rare = variant.dialect === 'sqlite' ? RARE_SEEDS[variant.protocol] : [];
    for (const seed of [...Array.from({ length: RUNS }, (_, index) => SEED + index), ...rare]) {
      const [steps] = fc.sample(fc.array(fc.noBias(step), { minLength: 40, maxLength: 60 }), {
        seed,
        numRuns: 1,
      });
      const world = await startWorld(variant);
      await play(variant, world, steps).catch((error) =>
        failures.push(
          `seed ${seed}: ${error.message} ${JSON.stringify(error.actual ?? error.stack?.slice(0, 400))} ${JSON.stringify(error.expected) ?? ''}`,
        ),
      );
      await world.end();
    }
    expect(failures).toEqual([]);
  },
);
