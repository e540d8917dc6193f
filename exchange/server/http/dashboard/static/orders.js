// The chosen account's live and recent orders.

import { $, make, options, set, table } from "./dom.js";
import { count, sideClass } from "./format.js";
import { refresh, state } from "./state.js";
import { cancel, explain, explained } from "./why.js";

const STATES = { live: "accent", filled: "buy", rejected: "sell" };

$("#account").onchange = ({ target }) => refresh({ account: target.value });

export function draw({ accounts, orders, symbols }) {
  const labels = new Map(symbols.map(({ symbol, label }) => [symbol, label]));
  const names = new Set(["", ...accounts, state.account]);
  options($("#account"), [...names].map((name) => [name, name || "All accounts"]));
  set($("#whose"), state.account || "all accounts");
  table($("#orders"), orders, {
    key: (order) => order.first,
    cells: (order) => [
      order.id,
      labels.get(order.symbol) ?? order.symbol,
      [order.side, sideClass(order.side)],
      count(order.shares),
      order.limit ?? "mkt",
      order.open ? count(order.open) : "",
      [order.state, STATES[order.state] ?? "dim"],
      null,
    ],
    pick: ({ record }) => explain({ record }),
    chosen: (order) => order.first === explained().first,
    finish: (row, order) => {
      (row.lastChild.firstChild ?? cancelButton(row)).hidden = !order.open;
    },
  });
}

function cancelButton(row) {
  const button = Object.assign(make("button", "cancel", "×"), { tabIndex: -1, title: "Cancel (Del)" });
  button.ariaLabel = "Cancel";
  button.onclick = () => cancel(row.item);
  return row.lastChild.appendChild(button);
}
