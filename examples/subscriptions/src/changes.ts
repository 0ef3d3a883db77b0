import { ConstraintError } from 'tenon-codegen/runtime';
import type { Database, SubscriptionRow } from '../generated/index.js';
import { Currency } from './currency.js';
import type { Month } from './month.js';

type NewSubscription = Omit<SubscriptionRow, 'id' | 'categoryId' | 'lastMonth'> & {
  readonly category: string;
};

export async function requireRate(db: Database, currency: Currency): Promise<void> {
  if (await db.rateQueries.selectByCurrency({ currency }).oneOrNull()) return;
  throw new RangeError(`${currency.code} has no rate yet. Set one with the "rate" command.`);
}

export async function setRate(db: Database, currency: Currency, perEuro: number): Promise<void> {
  if (!(perEuro > 0 && Number.isFinite(perEuro)))
    throw new RangeError('A rate is a number above 0.');
  if (currency.code === 'EUR') throw new RangeError('Rates are to the euro, so its own is 1.');
  await db.rateQueries.save({ currency, perEuro, scale: currency.scale });
}

export async function add(db: Database, subscription: NewSubscription): Promise<void> {
  await requireRate(db, subscription.currency);
  try {
    await db.transaction(async (tx) => {
      await tx.subscriptionQueries.saveCategory({ name: subscription.category });
      await tx.subscriptionQueries.insert(subscription);
    });
  } catch (error) {
    if (!(error instanceof ConstraintError && error.kind === 'unique')) throw error;
    throw new RangeError(`"${subscription.name}" is on the list already.`, { cause: error });
  }
}

export async function cancel(db: Database, name: string, lastMonth: Month): Promise<void> {
  try {
    requireMatch(name, await db.subscriptionQueries.cancel({ name, lastMonth }));
  } catch (error) {
    if (!(error instanceof ConstraintError && error.kind === 'check')) throw error;
    throw new RangeError(`"${name}" starts after ${lastMonth}.`, { cause: error });
  }
}

export async function remove(db: Database, name: string): Promise<void> {
  requireMatch(name, await db.subscriptionQueries.remove({ name }));
}

function requireMatch(name: string, { changes }: { changes: number }): void {
  if (changes === 0) throw new RangeError(`There is no subscription called "${name}".`);
}

export async function addSamples(db: Database, now: Month): Promise<void> {
  const samples = [
    ['Film club', 'Leisure', 1299, 'EUR', 'monthly', -14],
    ['Manga weekly', 'Leisure', 980, 'JPY', 'monthly', -3],
    ['Climbing gym', 'Health', 11700, 'EUR', 'quarterly', -5],
    ['Code hosting', 'Work', 400, 'USD', 'monthly', -20],
    ['Domain name', 'Work', 1800, 'USD', 'yearly', -8],
    ['The Evening Post', 'News', 8900, 'GBP', 'yearly', -4],
  ] as const;
  for (const [name, category, amount, code, period, since] of samples) {
    const [currency, firstMonth] = [new Currency(code), now.plus(since)];
    await add(db, { name, category, amount, currency, period, firstMonth });
  }
}
