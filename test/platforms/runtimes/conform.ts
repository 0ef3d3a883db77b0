import { driverConformance, type ConformanceSubject } from 'tenon-codegen/conformance';

export async function conform(subject: ConformanceSubject): Promise<Record<string, string>> {
  const outcomes: Record<string, string> = {};
  for (const { name, run } of driverConformance) outcomes[name] = await run(subject).catch(String);
  return outcomes;
}
