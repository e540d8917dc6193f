// What the user has chosen, and the latest frame.

import { $, set } from "./dom.js";
import { cause } from "./link.js";

const NOTICE_MS = 8000;

export const state = { symbol: "", account: "", frame: null, wake: () => {}, changes: 0 };

// Asks for the next frame at once.
export function refresh(changes = {}) {
  Object.assign(state, changes);
  state.changes += 1;
  state.wake();
}

let fading;
export function notify(text) {
  set($("#notice"), text);
  clearTimeout(fading);
  fading = setTimeout(() => set($("#notice"), ""), NOTICE_MS);
}

// Runs an action that has no panel of its own in which to fail.
export async function act(what, action) {
  try {
    await action();
  } catch (error) {
    notify(`Could not ${what}: ${cause(error)}`);
  }
  refresh();
}
