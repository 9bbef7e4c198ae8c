// Lines as the printer sets them: anything beyond ASCII takes two columns.

import { h } from "../dom.js";

function line(text) {
  const parts = text
    .split(/([^\x00-\x7f])/u)
    .map((part, index) => (index % 2 ? h("span.wide", {}, part) : part));
  return [parts, "\n"];
}

export function paper(lines, columns, label) {
  const made = h("pre.paper", { role: "group", "aria-label": label }, lines.map(line));
  made.style.width = `${columns}ch`;
  return made;
}
