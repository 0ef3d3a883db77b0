// React Native's signals have neither `reason` nor `throwIfAborted`.
const reasons = /* @__PURE__ */ new WeakMap<AbortSignal, unknown>();

export function abortWith(controller: AbortController, reason: unknown): void {
  if (!controller.signal.aborted) reasons.set(controller.signal, reason);
  controller.abort(reason);
}

export function throwIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw reasons.get(signal) ?? signal.reason ?? new Error('It was aborted.');
}
