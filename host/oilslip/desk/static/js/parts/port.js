// A field for a serial port: one of this computer's, or anything typed.

import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { field, textBox } from "./controls.js";

export function portField(label, values, changed, placeholder) {
  const known = h("datalist", { id: "ports" });
  const onfocus = async () =>
    fill(
      known,
      (await get("ports")).map(({ port, label: text }) => h("option", { value: port }, text)),
    );
  const made = field(
    label,
    textBox(values, "port", changed, { list: "ports", placeholder, onfocus }),
  );
  made.append(known);
  return made;
}
