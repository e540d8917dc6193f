// The chosen symbol's trades and indicators, put together from windows of the feed.
// Each frame reads the newest window, and one of those that were missed.

import { sample } from "./link.js";

const MAX_KEPT = 20_000; // Of each kind.
const MAX_GAPS = 500;
const LISTED = 60; // Trades that are fetched without a gap, before the rest of the day is sampled.

export const feed = { key: "", read: 0, gaps: [], trades: [], indicators: [], quotes: [], turn: false };

export async function follow(frame) {
  const { chosen, clock, messages } = frame;
  const key = `${frame.day} ${chosen?.symbol}`;
  if (key !== feed.key) Object.assign(feed, { key, read: 0, gaps: [], trades: [], indicators: [], quotes: [] });
  if (!chosen) return;
  const { bid, offer } = chosen;
  if (feed.quotes.at(-1)?.time_ns === clock.time_ns) feed.quotes.pop();
  keep("quotes", [{ number: clock.time_ns, time_ns: clock.time_ns, speed: +clock.speed, bid, offer }]);
  if (messages > feed.read) {
    feed.gaps.push([feed.read + 1, messages]);
    feed.read = messages;
    await read(chosen.symbol, feed.gaps.at(-1), messages);
  }
  if (feed.gaps.length && feed.trades.length < MAX_KEPT / 2) await read(chosen.symbol, ...missed());
  if (feed.gaps.length > MAX_GAPS) feed.gaps.splice(0, 2, [feed.gaps[0][0], feed.gaps[1][1]]);
}

function missed() {
  const newest = feed.gaps.at(-1);
  const listIsWhole = feed.trades.at(-LISTED)?.number > newest[1];
  feed.turn = !feed.turn;
  if (!listIsWhole && feed.turn) return [newest, newest[1]];
  const widest = feed.gaps.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
  return [widest, Math.min(widest[1], Math.ceil((widest[0] + widest[1]) / 2) + 2048)];
}

async function read(symbol, gap, last) {
  const found = await sample("window", { symbol, first: gap[0], last });
  const left = [[gap[0], found.first - 1], [last + 1, gap[1]]].filter(([from, to]) => from <= to);
  feed.gaps.splice(feed.gaps.indexOf(gap), 1, ...left);
  keep("trades", found.trades);
  keep("indicators", found.indicators);
}

function keep(kind, more) {
  if (!more.length) return;
  const all = [...feed[kind], ...more].sort((a, b) => a.number - b.number);
  const once = all.filter((one, index) => one.number !== all[index + 1]?.number);
  // When it is full the older half is thinned, so that the chart still spans the day.
  const full = once.length > MAX_KEPT;
  feed[kind] = once.filter((one, index) => !full || index % 2 || index > MAX_KEPT / 2 || one.kind?.endsWith("cross"));
}
