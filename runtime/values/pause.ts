export function pause(ms: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, ms));
}

/** The work's result, or `late` if it takes longer than this. The work itself goes on. */
export async function within<Value, Late>(
  ms: number,
  work: Promise<Value>,
  late: Late,
): Promise<Value | Late> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await Promise.race([
      work,
      new Promise<Late>((resume) => (timer = setTimeout(resume, ms, late))),
    ]);
  } finally {
    clearTimeout(timer);
  }
}
