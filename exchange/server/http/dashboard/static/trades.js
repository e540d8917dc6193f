// Time and sales.

import { $, table } from "./dom.js";
import { feed } from "./feed.js";
import { aligned, count, signClass, time } from "./format.js";
import { state } from "./state.js";
import { explain, explained } from "./why.js";

const LISTED = 60;

export function draw() {
  const latest = feed.trades.slice(-LISTED);
  const rows = latest.map((trade, index) => {
    const tick = trade.price && latest[index - 1]?.price ? trade.price - latest[index - 1].price : 0;
    return { ...trade, tick };
  });
  table($("#trades"), rows.reverse(), {
    key: (trade) => trade.number,
    cells: (trade) => [
      [time(trade.time_ns, 3), "dim"],
      [aligned(trade.price), signClass(trade.tick)],
      count(trade.shares),
      [trade.kind.replace(" cross", ""), trade.kind === "hidden" ? "unseen" : "warn"],
    ],
    pick: ({ match, reference }) => explain({ symbol: state.symbol, match, reference }),
    chosen: (trade) => trade.match === explained().match,
  });
}
