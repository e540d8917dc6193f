// Open connections.

import { $, set, table } from "./dom.js";
import { count } from "./format.js";

export function draw({ sessions, connections }) {
  set($("#connections"), sessions.length < connections ? `${sessions.length} of ${connections}` : connections);
  table($("#sessions"), sessions, {
    key: ([service, , peer]) => `${service} ${peer}`,
    cells: ([service, user, peer, sent, behind]) => [
      service,
      user ?? ["–", "dim"],
      [peer, "dim"],
      count(sent),
      [count(behind), behind ? "warn" : "dim"],
    ],
  });
}
