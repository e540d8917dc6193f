// Trade prices over time, their sizes, and the NBBO as the page has seen it.

import { $, set } from "./dom.js";
import { feed } from "./feed.js";
import { SECOND, count } from "./format.js";
import { Plot, extent, priceAxis, tickOf, timeAxis } from "./plot.js";
import { refresh } from "./state.js";

const LEAST_SPAN = 20 * SECOND;
const MAX_UNSEEN = 3 * SECOND; // The NBBO is not drawn across a jump of the clock.
const BAR_PIXELS = 4;

$("#span").onchange = () => refresh();

export function draw({ clock }) {
  const plot = new Plot($("#chart canvas"));
  const now = clock.time_ns;
  const since = now - $("#span").value * SECOND;
  const priced = feed.trades.filter((trade) => trade.price);
  const first = priced.findLastIndex((trade) => trade.time_ns < since);
  const trades = priced.slice(Math.max(first, 0));
  const quotes = feed.quotes.filter((one) => one.time_ns >= since && one.bid && one.offer);
  const sampled = feed.gaps.some(([, last]) => last > (priced[first]?.number ?? 0));
  set($("#chart-note"), sampled ? "sampled" : "");
  const prices = [...trades.map((one) => +one.price), ...quotes.flatMap((one) => [+one.bid, +one.offer])];
  if (!prices.length) return plot.empty("No trades or quotes yet.");

  const earliest = Math.min(trades[0]?.time_ns ?? now, quotes[0]?.time_ns ?? now, now - LEAST_SPAN);
  const start = Math.max(since, earliest - (now - earliest) / 30, 0);
  const floor = plot.bottom - (plot.bottom - plot.top) / 6;
  const range = extent(prices, 0.08, 2 * tickOf(prices[0]));
  plot.axes(timeAxis([start, Math.max(now, start + SECOND)]), priceAxis(range), plot.top, floor);
  plot.legend(["— trades", "accent"], ["▪ NBBO", "dim"], ["● cross", "own"], ["● hidden", "hidden"]);
  for (const run of unbroken(quotes)) {
    const edge = (side) => plot.steps(run.map((one) => [one.time_ns, +one[side]]));
    plot.area([...edge("bid"), ...edge("offer").reverse()], "dim", 0.2);
  }
  if (!trades.length) return;

  const last = trades.at(-1);
  const path = [...trades.map((one) => [one.time_ns, +one.price]), [now, +last.price]];
  const shown = trades.filter((one) => one.time_ns >= start);
  plot.line(plot.steps(path), "accent", 1, 1.25);
  volume(plot, shown.filter((one) => !isCross(one)), floor);
  for (const one of shown.length < 300 ? shown : shown.filter(isCross)) mark(plot, one);
  plot.tag(last.price, plot.y(+last.price), "accent");
}

function unbroken(quotes) {
  const runs = [];
  quotes.forEach((one, index) => {
    const before = quotes[index - 1];
    if (before && one.time_ns - before.time_ns <= MAX_UNSEEN * Math.max(one.speed, before.speed, 1)) {
      runs.at(-1).push(one);
    } else runs.push([one]);
  });
  return runs;
}

const isCross = (trade) => trade.kind.endsWith("cross");

function mark(plot, trade) {
  const [x, y] = [plot.x(trade.time_ns), plot.y(+trade.price)];
  if (!isCross(trade)) return plot.dot(x, y, 2, trade.kind === "hidden" ? "hidden" : "accent");
  plot.dot(x, y, 4, "own");
  const leftward = x > (plot.left + plot.right) / 2;
  const label = `${count(trade.shares)} @ ${trade.price}`;
  plot.text(label, x + (leftward ? -8 : 8), Math.max(y - 9, plot.top + 6), "own", leftward ? "right" : "left");
}

function volume(plot, trades, floor) {
  const bars = new Map();
  for (const { time_ns, shares } of trades) {
    const x = Math.floor(plot.x(time_ns) / BAR_PIXELS) * BAR_PIXELS;
    bars.set(x, (bars.get(x) ?? 0) + shares);
  }
  const most = Math.max(...bars.values());
  for (const [x, shares] of bars) {
    const top = plot.bottom - Math.max(((plot.bottom - floor) * shares) / most, 1);
    plot.line([[x, plot.bottom], [x, top]], "accent", 0.45, BAR_PIXELS - 1);
  }
}
