/** A URL that runs the code when imported. Node runs a URL only once, so each `turn` has its own. */
export function moduleUrl(code: string, turn: number): string {
  return `data:text/javascript;base64,${Buffer.from(`${code}\n// ${turn}`).toString('base64')}`;
}

/** Whether the code may keep its thread busy for ever. */
export function hasLoop(code: string): boolean {
  return /\b(while|for)\s*\(/.test(code);
}
