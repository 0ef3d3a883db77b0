import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../files/system-errors.js';

const TEMPORARY = /^\.tenon-(\d+)-\w+\.tmp$/;

/** A name for a file that is renamed into place once it is whole. */
export function temporaryName(): string {
  return `.tenon-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
}

/** Removes what a killed run left in the folder. */
export function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder)) {
    const owner = TEMPORARY.exec(name)?.[1];
    if (owner !== undefined && !isRunning(Number(owner)))
      rmSync(join(folder, name), { force: true });
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
