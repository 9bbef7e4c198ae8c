// The simulated handheld's face: the display's own dots, and sixteen keys.

import { h } from "../dom.js";
import { t } from "../language.js";

const KEYS = [
  "1",
  "2",
  "3",
  "UP",
  "4",
  "5",
  "6",
  "DOWN",
  "7",
  "8",
  "9",
  "BACK",
  "DOT",
  "0",
  "ENTER",
  "MENU",
];
const CAPS = { UP: "▲", DOWN: "▼", DOT: "." };
const TYPED = {
  ".": "DOT",
  ",": "DOT",
  Enter: "ENTER",
  ArrowUp: "UP",
  ArrowDown: "DOWN",
  Backspace: "BACK",
  Escape: "MENU",
  m: "MENU",
  M: "MENU",
};
const [WIDTH, HEIGHT] = [128, 64];

/** A byte is a column of eight dots, the top one in its lowest bit. */
function paint(canvas, dots) {
  const context = canvas.getContext("2d");
  context.clearRect(0, 0, WIDTH, HEIGHT);
  context.fillStyle = "#9fe8ff";
  dots.forEach((column, at) => {
    for (let bit = 0; bit < 8; bit++) {
      if ((column >> bit) & 1) context.fillRect(at % WIDTH, 8 * Math.floor(at / WIDTH) + bit, 1, 1);
    }
  });
}

export function device(press, signal) {
  const canvas = h("canvas", { width: WIDTH, height: HEIGHT, role: "img" });
  const cap = (key) =>
    h(
      "button",
      {
        class: /\d|DOT/.test(key) ? null : key.toLowerCase(),
        tabindex: -1,
        "aria-label": key,
        onclick: () => pressed(key),
      },
      CAPS[key] ?? key,
    );
  const caps = Object.fromEntries(KEYS.map((key) => [key, cap(key)]));
  const element = h(
    "section.device",
    { tabindex: 0, "aria-label": t("Simulated handheld") },
    h("div.glass", {}, canvas),
    h(
      "div.keypad",
      {},
      KEYS.map((key) => caps[key]),
    ),
  );

  function pressed(key) {
    element.focus({ preventScroll: true });
    caps[key].animate({ filter: ["brightness(1.7)", "none"] }, 200);
    press(key);
  }
  function typed(event) {
    const key = /^\d$/.test(event.key) ? event.key : TYPED[event.key];
    // Enter and the arrows keep their usual meaning on the page's other controls.
    const elsewhere = event.target.closest("a, button, .tray") && !element.contains(event.target);
    if (
      !key ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      (elsewhere && ["ENTER", "UP", "DOWN"].includes(key))
    )
      return;
    event.preventDefault();
    pressed(key);
  }
  addEventListener("keydown", typed, { signal });
  function show({ dots, screen }) {
    paint(canvas, dots);
    canvas.ariaLabel = screen.join("\n");
  }
  return { element, show };
}
