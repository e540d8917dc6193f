// The watch list: stocks, and then options series.

import { $, set, table } from "./dom.js";
import { price, signClass } from "./format.js";
import { refresh, state } from "./state.js";

$("#find").oninput = () => refresh();

export const query = () => ({ find: $("#find").value.trim() });

export function step(by) {
  const names = state.frame?.symbols.map(({ symbol }) => symbol) ?? [];
  if (names.length) refresh({ symbol: names.at((names.indexOf(state.symbol) + by) % names.length) });
}

function change({ state, last, previous_close }) {
  if (state !== "trading") return [state === "quotation-only" ? "quoting" : state, "warn"];
  if (!last || !previous_close) return ["–", "dim"];
  const percent = (last / previous_close - 1) * 100;
  return [`${percent > 0 ? "+" : ""}${percent.toFixed(2)}%`, signClass(percent)];
}

export function draw({ symbols, chosen }) {
  for (const label of document.querySelectorAll("[data-symbol]")) set(label, chosen?.label ?? "");
  document.title = chosen ? `${chosen.symbol} ${chosen.last ?? ""} · bellcross` : "bellcross";
  table($("#symbols"), symbols, {
    key: (one) => one.symbol,
    cells: (one) => [
      [one.label, "fill"],
      [price(one.last ?? one.previous_close), one.last ? "" : "dim"],
      change(one),
    ],
    pick: ({ symbol }) => refresh({ symbol }),
    chosen: (one) => one.symbol === chosen?.symbol,
    finish: (row, one) => (row.cells[0].title = one.symbol),
  });
}
