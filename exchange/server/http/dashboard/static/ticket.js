// The order ticket. It writes an `order` statement, on a port of its own.

import { $, options, set } from "./dom.js";
import { sideClass } from "./format.js";
import { cause, play } from "./link.js";
import { refresh, state } from "./state.js";
import { explain } from "./why.js";

const PORT = "dashboard";
const form = $("#ticket form");
const fields = form.elements;
const value = (name) => fields[name].value.trim();
const quantity = () => value("quantity").replace(/,(?=\d{3}(,|$))/g, "");

const CHECKS = [
  ["quantity", () => /^0*[1-9]\d{0,8}$/.test(quantity()), "The quantity must be a whole number above zero."],
  ["limit", () => /^(\$?(?=.*[1-9])\d{0,6}(\.\d{1,4})?)?$/.test(value("limit")),
    "The limit must be a price like 10.25, or empty for a market order."],
  ["more", () => !value("more").includes("#"), "An attribute cannot hold a #."],
];

let symbol = "";

export function prepare(values) {
  for (const [name, text] of Object.entries(values)) fields[name].value = text;
  label();
  fields.quantity.select();
  fields.quantity.focus();
}

function label() {
  const side = value("side");
  const limit = value("limit") ? `@ ${value("limit")}` : "at market";
  const what = state.frame.chosen?.series ? "contracts" : symbol;
  const text = `${side[0].toUpperCase()}${side.slice(1)} ${value("quantity")} ${what} ${limit}`;
  set($("#send"), text, `wide ${side === "buy" ? "" : sideClass(side)}`);
}

function tell(text, color) {
  set($("#outcome"), text, `wide ${color}`);
  $("#outcome").scrollIntoView({ block: "nearest" });
}

form.oninput = label;
form.onsubmit = async (event) => {
  event.preventDefault();
  for (const [name, holds] of CHECKS) fields[name].ariaInvalid = String(!holds());
  const [wrong, , message] = CHECKS.find(([, holds]) => !holds()) ?? [];
  if (wrong) {
    fields[wrong].focus();
    return tell(message, "sell");
  }
  const id = `D${Date.now().toString(36).slice(-6).toUpperCase()}`;
  const size = quantity() + (value("limit") && `@${value("limit")}`);
  const keys = ["tif", "route"].filter(value).map((name) => `${name}=${value(name)}`);
  const words = [id, value("side"), size, value("type"), `port=${PORT}`, ...keys, value("more")];
  try {
    await play(`symbol ${symbol}`, `port ${PORT}`, `order ${words.join(" ")}`);
  } catch (error) {
    return tell(error.status ? `Not sent: ${cause(error)}` : "No answer: look in Orders before you send it again.", "sell");
  }
  const { order, steps } = (await explain({ id })) ?? {};
  if (!order) tell(`${id} was sent.`, "dim");
  else if (order.open) tell(`${id} was accepted.`, "accent");
  else if (order.state === "filled") tell(`${id} is filled.`, "buy");
  else tell(`${id} ${steps.at(-1).text}`, order.state === "rejected" ? "sell" : "warn");
  refresh();
};

export function draw({ chosen, strategies, venues }) {
  if (symbol && symbol !== chosen?.symbol) fields.limit.value = ""; // It was another's price.
  symbol = chosen?.symbol ?? "";
  const routes = [...strategies, ...venues].map((name) => [name, name]);
  options(fields.route, [["", "none"], ...routes]);
  $("#send").disabled = !chosen || state.frame.clock.phase === "end-of-messages";
  label();
}
