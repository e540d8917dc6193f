// Routes in flight to other venues, and the latest that have come back.

import { $, set, table } from "./dom.js";
import { count, sideClass } from "./format.js";
import { explain } from "./why.js";

export function draw({ routes }) {
  set($("#flying"), `${routes.filter((route) => route.due).length} in flight`);
  table($("#routes"), routes.map((route, index) => ({ ...route, index })), {
    key: (route) => route.index,
    cells: (route) => [
      route.venue,
      [`${count(route.shares)} ${route.symbol} ${route.limit ?? ""}`, sideClass(route.side)],
      route.due ? ["away", "warn"] : ["back", "dim"],
    ],
    pick: ({ record }) => record && explain({ record }),
    finish: (row, route) => (row.title = `A ${route.side}${route.due ? `, due back at ${route.due}` : ""}`),
  });
}
