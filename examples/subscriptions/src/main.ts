import { openSqlite } from 'tenon-codegen/node';
import yargs from 'yargs';
import { openDatabase, type Database } from '../generated/index.js';
import { add, addSamples, cancel, remove, requireRate, setRate } from './changes.js';
import { Currency } from './currency.js';
import { Month } from './month.js';
import { printSubscriptions, printTotals } from './reports.js';

const text = { type: 'string', demandOption: true } as const;
const month = { type: 'string', default: String(Month.current()), coerce: Month.parse } as const;
const currency = { type: 'string', coerce: (code: string) => new Currency(code) } as const;

/** Opening the file creates it, or upgrades one from an earlier version. */
async function withDatabase(file: string, work: (db: Database) => Promise<void>): Promise<void> {
  const db = await openDatabase(await openSqlite(file));
  try {
    await work(db);
  } finally {
    await db.close();
  }
}

function change(file: string, work: (db: Database) => Promise<void>): Promise<void> {
  return withDatabase(file, (db) => work(db).then(() => printSubscriptions(db)));
}

async function showSamples(db: Database): Promise<void> {
  await addSamples(db, Month.current());
  await printSubscriptions(db);
  await printTotals(db, new Currency('EUR'), Month.current());
  console.log('These are samples. To keep your own, see `npm run subscriptions -- --help`.');
}

const commands = yargs(process.argv.slice(2))
  .scriptName('subscriptions')
  .option('file', { type: 'string', default: 'subscriptions.db', describe: 'The database' })
  .command('$0', 'Show sample data', {}, () => withDatabase(':memory:', showSamples))
  .command(
    'list',
    'List your subscriptions',
    (usage) => usage,
    ({ file }) => withDatabase(file, printSubscriptions),
  )
  .command(
    'add <name> <price> <currency>',
    'Add a subscription',
    (usage) =>
      usage
        .positional('name', text)
        .positional('price', text)
        .positional('currency', { ...currency, demandOption: true })
        .option('period', {
          choices: ['monthly', 'quarterly', 'yearly'] as const,
          default: 'monthly' as const,
        })
        .option('category', { type: 'string', default: 'Other' })
        .option('from', month),
    ({ file, name, category, price, currency, period, from }) =>
      change(file, (db) =>
        add(db, {
          name,
          category,
          amount: currency.parse(price),
          currency,
          period,
          firstMonth: from,
        }),
      ),
  )
  .command(
    'cancel <name>',
    'End a subscription, and keep its past',
    (usage) => usage.positional('name', text).option('after', month),
    ({ file, name, after }) => change(file, (db) => cancel(db, name, after)),
  )
  .command(
    'remove <name>',
    'Forget a subscription',
    (usage) => usage.positional('name', text),
    ({ file, name }) => change(file, (db) => remove(db, name)),
  )
  .command(
    'rate <currency> <per-euro>',
    'Set how much of a currency one euro buys',
    (usage) =>
      usage
        .positional('currency', { ...currency, demandOption: true })
        .positional('per-euro', { type: 'number', demandOption: true }),
    ({ file, currency, perEuro }) => withDatabase(file, (db) => setRate(db, currency, perEuro)),
  )
  .command(
    'totals',
    'Total twelve months, and each category',
    (usage) => usage.option('in', { ...currency, default: 'EUR' }).option('from', month),
    ({ file, in: target, from }) =>
      withDatabase(file, async (db) => {
        await requireRate(db, target);
        await printTotals(db, target, from);
      }),
  )
  .strict()
  .version(false)
  .fail(false);

// A reader such as `head` may stop reading early.
process.stdout.on('error', () => undefined);

try {
  await commands.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
