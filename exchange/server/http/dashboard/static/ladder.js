// The depth ladder, each price's queue, away quotes, and halting.

import { $, make, pickable, set, sync, table } from "./dom.js";
import { aligned, count, price } from "./format.js";
import { play } from "./link.js";
import { act, refresh, state } from "./state.js";
import { prepare } from "./ticket.js";
import { explain, explained } from "./why.js";

const MAX_DEPTH = 40;
const total = (places) => places.reduce((sum, place) => sum + place.shares, 0);

$("#hidden").onchange = () => refresh();
for (const word of ["halt", "release", "resume"]) {
  $(`#${word}`).onclick = () => act(`${word} ${state.symbol}`, () => play(`symbol ${state.symbol}`, word));
}

export function query() {
  const fits = Math.floor($("#bids").clientHeight / $(".rung.heading").offsetHeight);
  return { hidden: $("#hidden").checked, depth: Math.min(Math.max(fits || 1, 1), MAX_DEPTH) };
}

export function draw({ book, chosen }) {
  const { bids = [], offers = [], away = [] } = book ?? {};
  const trading = chosen?.state === "trading";
  set($("#state"), chosen && !trading ? chosen.state.replace("quotation-only", "quoting") : "", "badge warn");
  $("#halt").hidden = !chosen || chosen.state === "halted" || (!trading && !chosen.series);
  $("#release").hidden = chosen?.state !== "halted";
  $("#resume").hidden = !chosen || trading;
  $("#ladder").classList.toggle("with-hidden", $("#hidden").checked);
  const most = Math.max(1, ...[...bids, ...offers].map((row) => Math.max(row.shares, total(row.queue))));
  side($("#bids"), bids, most);
  side($("#offers"), offers, most);
  set($("#inside"), `NBBO ${price(chosen?.bid)} × ${price(chosen?.offer)}   Last ${price(chosen?.last)}`);
  table($("#away"), away, {
    key: ([venue]) => venue,
    cells: ([venue, bidShares, bid, offer, offerShares]) => [
      [venue, "left dim"],
      bid ? count(bidShares) : "",
      [price(bid), "buy"],
      [price(offer), "sell"],
      offer ? count(offerShares) : "",
    ],
  });
}

function side(parent, rows, most) {
  const create = () => {
    const rung = make("div", "rung", ...["warn", "price", "size", "unseen", "queue"].map((name) => make("span", name)));
    rung.children[1].title = "Put this price in the ticket";
    rung.children[1].onclick = () => prepare({ limit: rung.item.price });
    return rung;
  };
  sync(parent, rows, (row) => row.price, create, (rung, row) => {
    const [own, at, size, unseen, queue] = rung.children;
    const ownShares = total(row.queue.filter((place) => place.own));
    const hiddenShares = total(row.queue.filter((place) => place.hidden));
    set(own, ownShares ? count(ownShares) : "");
    set(at, aligned(row.price));
    set(size, row.shares ? count(row.shares) : "");
    set(unseen, hiddenShares ? count(hiddenShares) + (row.more_hidden ? "+" : "") : "");
    size.style.setProperty("--share", `${(100 * row.shares) / most}%`);
    places(queue, row, most);
  });
}

function places(parent, row, most) {
  const pick = ({ record, reference }) =>
    explain(record ? { record } : { symbol: state.symbol, reference, price: row.price });
  const create = () => pickable(make("span", "", make("span")), pick);
  sync(parent, row.queue, (one) => `${one.reference} ${one.hidden}`, create, (element, place) => {
    const chosen = place.record ? place.record === explained().record : place.reference === explained().reference;
    set(element.firstChild, place.shares);
    element.className = `place${place.own ? " own" : ""}${place.hidden ? " unseen" : ""}${chosen ? " chosen" : ""}`;
    element.role = "button";
    element.title = `${place.owner}: ${count(place.shares)} at ${row.price}${place.hidden ? ", hidden" : ""}`;
    // By the root, so that a small order can still be seen and hit beside a large one.
    element.style.width = `${Math.max(60 * Math.sqrt(place.shares / most), 4)}%`;
  });
}
