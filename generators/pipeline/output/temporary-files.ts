import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../files/system-errors.js';

const TEMPORARY = /^\.tenon-(\d+)-\w+\.tmp$/;

/** A name for a file that is renamed into place once it is whole. */
export function temporaryName(): string {
  return `.tenon-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
}

/** The names of what a killed run left in the folder. */
export function findAbandoned(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => {
      const owner = TEMPORARY.exec(name)?.[1];
      return owner !== undefined && !isRunning(Number(owner));
    });
  } catch {
    return [];
  }
}

export function removeAbandoned(folder: string): void {
  for (const name of findAbandoned(folder)) rmSync(join(folder, name), { force: true });
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
