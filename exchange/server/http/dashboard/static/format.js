// Prices come as exact text and are shown as they came. Only charts and ratios make them numbers.

export const SECOND = 1e9;
export const MINUTE = 60 * SECOND;

const grouped = new Intl.NumberFormat("en-US");
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 1 });

export const count = (number) => grouped.format(number);
export const brief = (number) => compact.format(number);
export const price = (text) => text ?? "–";
// Room for a half cent, so that the points line up in a column.
export const aligned = (text) => (text ? text.padEnd(text.indexOf(".") + 4, "\u00a0") : "–");
export const sideClass = (side) => (side === "buy" ? "buy" : "sell");
export const signClass = (number) => (number > 0 ? "buy" : number < 0 ? "sell" : "");

export function time(ns, decimals = 0) {
  return new Date(Math.floor(ns / 1e6)).toISOString().slice(11, decimals ? 20 + decimals : 19);
}
