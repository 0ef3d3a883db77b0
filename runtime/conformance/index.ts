import { migrationChecks } from './migration-checks.js';
import { statementChecks } from './statement-checks.js';
import { transactionChecks } from './transaction-checks.js';
import { Trial, type ConformanceSubject, type Outcome } from './trial.js';
import { watchChecks } from './watch-checks.js';

export type { ConformanceSubject } from './trial.js';

export interface ConformanceCase {
  readonly name: string;
  /** Rejects when the driver fails. Skips when the case is about something optional that it lacks. */
  run(subject: ConformanceSubject): Promise<Outcome>;
}

/** What every driver must do. It needs no test framework, and runs wherever the driver does. */
export const driverConformance: readonly ConformanceCase[] = Object.entries({
  ...statementChecks,
  ...transactionChecks,
  ...watchChecks,
  ...migrationChecks,
}).map(([name, check]) => ({
  name,
  async run(subject) {
    const trial = new Trial(subject);
    try {
      return await check(trial);
    } finally {
      await trial.close();
    }
  },
}));
