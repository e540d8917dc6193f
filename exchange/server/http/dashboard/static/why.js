// The explanation of whichever order or trade was last clicked.

import { $, make, set, sync } from "./dom.js";
import { count } from "./format.js";
import { Refused, cause, play, sample } from "./link.js";
import { act, refresh } from "./state.js";

const FOLLOW_MS = 1000;
const HINT = "Click an order in the ladder or in Orders, or a trade, to see why it was repriced, filled or cancelled.";

let subject = null;
let order = null;
let asked = 0;
let mayChange = false;

export const explained = () => ({ ...subject, ...order });

export async function explain(next) {
  [subject, order, mayChange] = [next, null, false];
  if (!next) return draw({ note: HINT });
  const answer = await load().catch((error) => draw({ note: `No explanation: ${cause(error)}.` }));
  $("#why .body").scrollTop = 0;
  refresh();
  return answer;
}

export function cancel({ id, handle }) {
  return act(`cancel ${id}`, async () => {
    await play(`cancel ${handle}`);
    asked = 0;
  });
}

// An order that may still change is asked about again, from its latest known record.
export async function follow() {
  if (!mayChange || performance.now() - asked < FOLLOW_MS) return;
  await load().catch((error) => error instanceof Refused || Promise.reject(error));
}

async function load() {
  const mine = subject;
  asked = performance.now();
  const answer = await sample("why", order ? { record: order.record } : subject);
  if (mine === subject) {
    order = answer.order ?? null;
    mayChange = order ? order.open > 0 : answer.steps.at(-1)?.time === "now";
    draw(answer);
  }
  return answer;
}

function draw({ title = "", order, steps = [], working = "", note = "" }) {
  set($("#why-title"), title);
  const terms = order && [
    `${order.side} ${count(order.shares)} ${order.symbol} ${order.limit ? `@ ${order.limit}` : "with no limit"}`,
    `${order.type}, ${order.time_in_force}`,
    `${order.account} · ${order.open ? `${count(order.open)} open` : order.state}`,
  ];
  set($("#why-terms"), terms?.join("\n") ?? "");
  const create = () => make("li", "", make("time"), make("span"), make("span", "warn"));
  sync($("#steps"), [...steps.entries()], ([index]) => index, create, ({ children }, [, step]) => {
    set(children[0], step.time);
    set(children[1], step.text[0].toUpperCase() + step.text.slice(1));
    set(children[2], step.rule ?? "");
  });
  set($("#working"), working);
  set($("#why-note"), note);
  $("#why-cancel").hidden = !order?.open;
}

$("#why-cancel").onclick = () => cancel(order);
