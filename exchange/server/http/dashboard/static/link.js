// Requests to the exchange. The token travels in a header, and so is in no URL that is logged.

import { $, set } from "./dom.js";

export class Refused extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

function takeToken() {
  const given = /^#token=(.*)/.exec(location.hash);
  if (!given) return;
  sessionStorage.token = new URLSearchParams(`token=${given[1].replaceAll("+", "%2B")}`).get("token");
  history.replaceState(null, "", location.pathname);
}
takeToken();
addEventListener("hashchange", takeToken);

async function request(path, init) {
  const token = (sessionStorage.token ?? "").replace(/[^ -~]/g, "?");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { ...init, headers });
  if (response.ok) return response.json();
  const problem = await response.json().catch(() => ({ error: response.statusText }));
  throw new Refused(response.status, problem.error.replace(/^script:\d+: /, ""));
}

export function sample(name, query) {
  const signal = AbortSignal.timeout(15_000);
  return request(`dashboard/${name}?${new URLSearchParams(query)}`, { signal });
}

export const post = (path, body) => request(`v1/${path}`, { method: "POST", body });
export const play = (...statements) => post("script", statements.join("\n"));
export const cause = (error) => (error instanceof Refused ? error.message : "the exchange did not answer");

export function askForToken() {
  const dialog = $("#sign-in");
  set($("#token-error"), sessionStorage.token ? "That token is wrong." : "");
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = resolve;
    dialog.querySelector("form").onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.token = $("#token").value.trim();
      $("#token").value = "";
      dialog.close();
    };
  });
}
