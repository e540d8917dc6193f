// A cross as supply and demand, and its imbalance indicator over time.

import { $, set } from "./dom.js";
import { feed } from "./feed.js";
import { MINUTE, SECOND, brief, count, price, signClass } from "./format.js";
import { Plot, extent, priceAxis, sharesAxis, tickOf, timeAxis } from "./plot.js";
import { refresh } from "./state.js";

const REACH = 0.02; // Of the price. A far-off order would squeeze the crossing into a corner.

$("#which").onchange = () => refresh();

export function draw({ auction, chosen, clock, close_ns }) {
  const { next, latest } = auction ?? {};
  // The next cross, unless that is a close that has not yet begun to gather.
  const gathering = next && (next.cross !== "closing" || next.price || clock.time_ns >= close_ns - 10 * MINUTE);
  const which = $("#which").value || (gathering || !latest?.price ? "next" : "latest");
  const cross = auction?.[which];
  const run = cross ? latestRun(cross.cross) : [];
  const side = cross?.imbalance > 0 ? "buy" : "sell";
  set($("#cross"), cross ? `${chosen.label} ${cross.cross} cross${which === "next" ? "" : ", done"}` : "");
  set($("#cross-label"), which === "next" ? "Would-be price" : "Cross price");
  set($("#cross-price"), price(cross?.price));
  set($("#cross-paired"), cross ? count(cross.shares) : "–");
  const imbalance = cross?.imbalance ? `${count(Math.abs(cross.imbalance))} ${side}` : cross ? "0" : "–";
  set($("#cross-imbalance"), imbalance, signClass(cross?.imbalance));
  set($("#cross-near"), price(run.at(-1)?.near));
  set($("#cross-far"), price(run.at(-1)?.far));
  set($("#cross-note"), cross?.note || (cross?.rungs.length && !cross.price ? "Nothing would trade." : ""));
  curves(new Plot($("#curves")), cross);
  indicator(new Plot($("#indicator")), run);
}

// The indicators of the latest cross of this kind: a stock may be halted more than once.
function latestRun(kind) {
  const all = feed.indicators.filter((one) => one.cross === kind);
  const start = all.findLastIndex((one, index) => one.time_ns - all[index - 1]?.time_ns > 5 * MINUTE);
  return all.slice(Math.max(start, 0));
}

function curves(plot, cross) {
  if (!cross?.rungs.length) return plot.empty(cross ? "No orders for this cross." : "No cross to show.");
  const all = cross.rungs.map(([at, demand, supply]) => ({ at: +at, demand, supply }));
  const centre = +(cross.price ?? all[all.length >> 1].at);
  const near = all.filter(({ at }) => Math.abs(at - centre) <= centre * REACH);
  const rungs = near.length > 4 ? near : all;
  const range = extent([centre, ...rungs.map(({ at }) => at)], 0.06, 2 * tickOf(centre));
  const most = Math.max(1, ...rungs.flatMap(({ demand, supply }) => [demand, supply]));
  plot.axes(priceAxis(range), sharesAxis([0, most * 1.08], brief));
  plot.legend(["— demand", "buy"], ["— supply", "sell"]);
  // Between two prices, buyers are those of the higher and sellers those of the lower.
  const curve = (side, ordered, [from, to]) => [
    ...ordered.map((rung) => [rung.at, rung[side]]).toSpliced(0, 0, [from, ordered[0][side]]),
    [to, ordered.at(-1)[side]],
  ];
  const demand = curve("demand", rungs.toReversed(), range.toReversed());
  for (const [pairs, color] of [[demand, "buy"], [curve("supply", rungs, range), "sell"]]) {
    const points = plot.steps(pairs);
    plot.area([[points[0][0], plot.bottom], ...points, [points.at(-1)[0], plot.bottom]], color, 0.1);
    plot.line(points, color, 1, 1.5);
  }
  if (!cross.price) return;
  const [x, y] = [plot.x(centre), plot.y(cross.shares)];
  plot.line([[x, plot.top], [x, plot.bottom]], "own", 0.8, 1, [3, 3]);
  plot.dot(x, y, 3.5, "own");
  plot.tag(brief(cross.shares), y, "own");
}

function indicator(plot, run) {
  if (!run.length) return plot.empty("No indicator yet.");
  const end = run.at(-1).time_ns + SECOND;
  const times = timeAxis([Math.min(run[0].time_ns, end - 10 * SECOND), end]);
  const split = plot.top + (plot.bottom - plot.top) * 0.5;
  const series = (key) => {
    const pairs = run.filter((one) => one[key] !== null).map((one) => [one.time_ns, +one[key]]);
    return pairs.length ? [...pairs, [end, pairs.at(-1)[1]]] : [];
  };
  const prices = [...series("near"), ...series("reference")].map(([, value]) => value);
  const range = prices.length ? extent(prices, 0.15, tickOf(prices[0])) : [0, 1];
  plot.axes(times, priceAxis(range), plot.top, split - 8);
  plot.legend(["near", "own"], ["ref", "accent"], ["paired", "dim"], ["imbalance", run.at(-1).imbalance < 0 ? "sell" : "buy"]);
  plot.line(plot.steps(series("reference")), "accent");
  plot.line(plot.steps(series("near")), "own", 1, 1.5);

  const shares = [0, ...run.flatMap((one) => [one.paired, one.imbalance])];
  plot.axes(null, sharesAxis(extent(shares, 0.05, 1), brief), split + 8);
  for (const [color, part] of [["buy", Math.max], ["sell", Math.min]]) {
    const points = plot.steps(series("imbalance").map(([at, value]) => [at, part(value, 0)]));
    plot.area([[points[0][0], plot.y(0)], ...points, [plot.right, plot.y(0)]], color, 0.6);
  }
  plot.line(plot.steps(series("paired")), "dim", 1, 1.5);
}
