/** The part of expo-sqlite's `SQLiteDatabase` that the driver uses. */
export interface ExpoDatabase {
  prepareAsync(sql: string): Promise<ExpoStatement>;
  closeAsync(): Promise<void>;
}

export interface ExpoStatement {
  executeForRawResultAsync(parameters: unknown[]): Promise<ExpoResult>;
  getColumnNamesAsync(): Promise<string[]>;
  finalizeAsync(): Promise<void>;
}

export interface ExpoResult {
  readonly lastInsertRowId: number;
  readonly changes: number;
  getAllAsync(): Promise<unknown[][]>;
}
