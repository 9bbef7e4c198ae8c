// What every view knows of this lab: its home folder, the methods and the settings.

import { get } from "./api.js";

export const lab = {};

export async function loadLab() {
  Object.assign(lab, await get("lab"));
}

export const methodOf = (name) => lab.methods.find((method) => method.name === name);
