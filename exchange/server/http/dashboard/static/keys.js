// Shortcuts, and moving within a list. Each list is one stop for Tab.

import { $ } from "./dom.js";
import { step } from "./symbols.js";
import { prepare } from "./ticket.js";

const SHORTCUTS = {
  p: () => $("#pause").click(),
  h: () => $("#hidden").click(),
  b: () => prepare({ side: "buy" }),
  s: () => prepare({ side: "sell" }),
  "[": () => step(-1),
  "]": () => step(1),
  "/": () => $("#find").focus(),
};
const MOVES = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

for (const list of document.querySelectorAll("[data-list]")) list.tabIndex = 0;

function move(list, from, by) {
  const place = (item) => item.getBoundingClientRect();
  const items = [...list.querySelectorAll("tr[tabindex], .place")];
  items.sort((a, b) => place(a).top - place(b).top || place(a).left - place(b).left);
  items[Math.max(items.indexOf(from) + by, 0)]?.focus();
}

addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || $("main").inert || $("#sign-in").open) return;
  if (key === "Escape") return target.blur();
  if (target.matches("input:not([type=checkbox]), select")) return;
  const list = target.closest("[data-list]");
  if (list && key in MOVES) move(list, target, MOVES[key]);
  else if (list && (key === "Enter" || key === " ")) target.click();
  else if (list && (key === "Delete" || key === "Backspace")) {
    if (target !== list) target.querySelector(".cancel:not([hidden])")?.click();
  } else if (key.toLowerCase() in SHORTCUTS) SHORTCUTS[key.toLowerCase()]();
  else return;
  event.preventDefault();
});
