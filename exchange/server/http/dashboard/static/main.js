// Asks for a frame, draws it, rests, and only then asks again: a stalled page asks for nothing.

import * as auction from "./auction.js";
import * as chart from "./chart.js";
import * as clock from "./clock.js";
import { $, set } from "./dom.js";
import * as feed from "./feed.js";
import "./keys.js";
import * as ladder from "./ladder.js";
import { Refused, askForToken, sample } from "./link.js";
import * as orders from "./orders.js";
import * as routes from "./routes.js";
import * as sessions from "./sessions.js";
import { state } from "./state.js";
import * as symbols from "./symbols.js";
import * as ticket from "./ticket.js";
import * as trades from "./trades.js";
import * as why from "./why.js";

const PANELS = [clock, symbols, ticket, ladder, chart, auction, trades, orders, routes, sessions];
const REST_MS = 250;
const RETRY_MS = 1000;
const REST_PER_WAIT = 4; // A busy exchange answers slowly, and so is asked less often.

function show(link, text) {
  document.body.dataset.link = link;
  set($("#link"), text);
}

async function update() {
  const started = performance.now();
  const { symbol, account, changes } = state;
  const frame = await sample("frame", { symbol, account, ...symbols.query(), ...ladder.query() });
  if (frame.day !== state.frame?.day) why.explain(null);
  await feed.follow(frame);
  await why.follow(frame);
  const waited = performance.now() - started;
  state.frame = frame;
  $("header").inert = $("main").inert = false;
  if (changes === state.changes) state.symbol = frame.chosen?.symbol ?? "";
  for (const panel of PANELS) panel.draw(frame);
  show("live", `Connected to ${location.host}`);
  return Math.min(Math.max(REST_MS, REST_PER_WAIT * waited), 2 * RETRY_MS);
}

async function failed(error) {
  if (error instanceof Refused && error.status === 401) {
    show("lost", "A token is needed");
    await askForToken();
    return 0;
  }
  const stale = state.frame ? ` This is the market at ${state.frame.clock.time.slice(0, 8)}.` : "";
  show("lost", `Disconnected${error instanceof Refused ? `: ${error.message}` : ""}.${stale} Retrying…`);
  if (!(error instanceof Refused || error instanceof DOMException)) console.warn(error);
  return RETRY_MS;
}

for (;;) {
  const { changes } = state;
  const rest = await update().catch(failed);
  await new Promise((resolve) => {
    state.wake = resolve;
    setTimeout(resolve, changes === state.changes ? rest : 0);
  });
  await new Promise(requestAnimationFrame); // It never comes in a tab that is out of sight.
}
