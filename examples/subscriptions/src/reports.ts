import type { Database } from '../generated/index.js';
import type { Currency } from './currency.js';
import type { Month } from './month.js';
import { printTable } from './print-table.js';

const BAR_WIDTH = 30;

export async function printSubscriptions(db: Database): Promise<void> {
  const subscriptions = await db.subscriptionQueries.selectAll().all();
  if (subscriptions.length === 0) console.log('There are no subscriptions yet.\n');
  else {
    printTable(
      subscriptions.map(({ name, category, amount, currency, period, firstMonth, lastMonth }) => ({
        Subscription: name,
        Category: category,
        Price: currency.format(amount),
        Period: period,
        From: String(firstMonth),
        Until: String(lastMonth ?? ''),
      })),
    );
  }
}

export async function printTotals(db: Database, currency: Currency, first: Month): Promise<void> {
  const months = await db.reportQueries.selectMonthlyTotals({ first, count: 12, currency }).all();
  const highest = Math.max(1, ...months.map(({ total }) => total));
  printTable(
    months.map(({ month, charges, total }) => ({
      Month: String(month),
      Charges: charges,
      Total: currency.format(total),
      '': '█'.repeat(Math.round((total / highest) * BAR_WIDTH)),
    })),
  );
  const categories = await db.reportQueries.selectCategoryTotals({ month: first, currency }).all();
  printTable(
    categories.map(({ category, subscriptions, total }) => ({
      Category: category,
      Subscriptions: subscriptions,
      'Monthly average': currency.format(total),
    })),
  );
}
