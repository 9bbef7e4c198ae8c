// A result as its slip and its plots, which are those of the report.

import { saveAs } from "../api.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { dialog } from "./controls.js";
import { paper } from "./paper.js";

/** As an image, an SVG can run nothing. */
export function plot({ svg, title }, sample) {
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const save = () => saveAs(`${sample} ${title}.svg`, new Blob([svg], { type: "image/svg+xml" }));
  const enlarge = () => dialog(title, h("img.enlarged", { src, alt: title }));
  const button = (label, onclick) => h("button.quiet.small", { onclick }, label);
  return h(
    "figure.plot",
    {},
    h("img", { src, alt: title }),
    h("div", {}, button(t("Enlarge"), enlarge), button(t("Save plot"), save)),
  );
}

export const figures = (result) =>
  result.figures?.length > 0 &&
  h(
    "dl.figures",
    {},
    result.figures.map(([label, value]) => h("div", {}, h("dt", {}, label), h("dd", {}, value))),
  );

export const slipOf = (result) => paper(result.slip, result.columns, t("Slip"));

export const tray = (...content) =>
  h("div.tray.scrolls", { tabindex: 0, role: "group", "aria-label": t("Paper") }, content);
