import { registerRootComponent } from 'expo';
import { deleteDatabaseAsync } from 'expo-sqlite';
import { driverConformance } from 'tenon-codegen/conformance';
import { openSqlite } from 'tenon-codegen/expo';
import { withKysely } from 'tenon-codegen/kysely';
import { App } from './App';

async function runConformance() {
  const outcomes: Record<string, string> = {};
  for (const { name, run } of driverConformance) {
    const files = new Set<string>();
    const open = async (file: string) => (files.add(file), withKysely(await openSqlite(file)));
    outcomes[name] = await run({ open }).catch(String);
    // The web build has room for six files.
    for (const file of files) await deleteDatabaseAsync(file);
  }
  return outcomes;
}

Object.assign(globalThis, { runConformance });
registerRootComponent(App);
