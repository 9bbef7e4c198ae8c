// Unfinished work is kept twice: in the browser, which outlasts the desk being closed, and in
// the home folder, which outlasts a change of browser or port. The later copy wins.

import { get, post } from "./api.js";
import { lab } from "./lab.js";

const unsent = new Map();
let sending = false;

const key = (name) => `draft ${lab.home} ${name}`;

async function send() {
  sending = true;
  for (const [name, draft] of unsent) {
    unsent.delete(name);
    // With the desk closed, the browser's copy has to do.
    await post(`drafts/${name}`, draft).catch(() => {});
  }
  sending = false;
}

/** null ends the draft. */
export function keep(name, value) {
  const draft = { at: Date.now(), value };
  unsent.set(name, draft);
  if (!sending) send();
  try {
    localStorage.setItem(key(name), JSON.stringify(draft));
  } catch {
    // With the browser's storage full, the desk's copy has to do.
  }
}

export async function recall(name) {
  const there = await get(`drafts/${name}`);
  const here = JSON.parse(localStorage.getItem(key(name)));
  return (here && here.at >= there.at ? here : there).value;
}
