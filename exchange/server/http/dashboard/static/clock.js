// Exchange time: pause, speed and jumps.

import { $, options, set } from "./dom.js";
import { MINUTE, SECOND, time } from "./format.js";
import { post } from "./link.js";
import { act, notify, refresh, state } from "./state.js";

const SPEEDS = [0.1, 0.5, 1, 2, 5, 10, 60, 300];
const LEAD = 10 * SECOND; // A jump stops this short of a cross, so that it can be watched.
const STRIDE = 5 * MINUTE; // A long jump goes in strides, and clients are served between them.
const PHASES = {
  "start-of-messages": ["Closed", "dim"],
  "start-of-system-hours": ["Pre-market", "warn"],
  "start-of-market-hours": ["Market open", "buy"],
  "end-of-market-hours": ["Post-market", "warn"],
  "end-of-system-hours": ["Closed", "dim"],
  "end-of-messages": ["Day over", "sell"],
};

let jumping = false;
const change = (body) => post("clock", JSON.stringify(body));

function jump(to) {
  if (jumping || !state.frame) return;
  jumping = true;
  refresh();
  act("move the clock", async () => {
    try {
      let now = await change({});
      while (jumping && now.phase !== "end-of-messages" && to - now.time_ns > STRIDE) {
        now = await change({ wait: `${STRIDE}ns` });
      }
      // A running clock may pass the mark by itself meanwhile.
      const passed = async (error) => (await change({})).time_ns >= to || Promise.reject(error);
      if (jumping) await change({ time: time(to, 3) }).catch(passed);
    } finally {
      jumping = false;
    }
  });
}

const toCross = (at) => jump(state.frame.clock.time_ns < at - LEAD ? at - LEAD : at);

$("#pause").onclick = () => act("pause or run", () => change({ paused: !state.frame.clock.paused }));
$("#speed").onchange = ({ target }) =>
  act("set the speed", () => change({ speed: target.value, paused: state.frame.clock.paused }));
$("#to-open").onclick = () => toCross(state.frame.open_ns);
$("#to-close").onclick = () => toCross(state.frame.close_ns);
$("#minute").onclick = () => act("move the clock", () => change({ wait: "1m" }));
$("#stop-jump").onclick = () => (jumping = false);
$("#reset").onclick = () => {
  if (!confirm("End every session, drop every order, and start the day again?")) return;
  jumping = false;
  act("reset", () => post("reset"));
};
$("#go").onsubmit = (event) => {
  event.preventDefault();
  const found = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?$/.exec($("#go-time").value.trim());
  if (!found) return notify("Write the time like 15:50 or 15:59:30.");
  const to = (found[1] * 60 + +found[2]) * MINUTE + Math.round((found[3] ?? 0) * 1000) * 1e6;
  if (to < state.frame.clock.time_ns) return notify("The clock cannot go back. Reset starts the day again.");
  $("#go-time").value = "";
  jump(to);
};

export function draw({ clock, open_ns, close_ns }) {
  const now = clock.time_ns;
  const [phase, color] = PHASES[clock.phase];
  const over = clock.phase === "end-of-messages";
  const [next, at] = now < open_ns ? ["opens", open_ns] : ["closes", close_ns];
  set($("#time"), time(now, 1), clock.paused ? "warn" : "");
  set($("#phase"), phase, `badge ${color}`);
  set($("#countdown"), now < at ? `${next} in ${time(at - now + SECOND - 1)}` : "");
  set($("#pause"), clock.paused ? "Run" : "Pause", clock.paused ? "warn" : "");
  const speeds = [...new Set([...SPEEDS, +clock.speed])].sort((a, b) => a - b);
  options($("#speed"), speeds.map((speed) => [String(speed), `${speed}×`]));
  if (document.activeElement !== $("#speed")) $("#speed").value = +clock.speed;
  $("#to-open").disabled = jumping || now >= open_ns;
  $("#to-close").disabled = jumping || now >= close_ns;
  for (const id of ["#pause", "#speed", "#minute", "#go-time"]) $(id).disabled = over;
  $("#stop-jump").hidden = !jumping;
  $("#go").hidden = jumping;
}
