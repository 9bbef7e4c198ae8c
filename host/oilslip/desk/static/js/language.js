// English is the key of every phrase; chinese.js and chinese-messages.js hold the Chinese.

import { PHRASES } from "./chinese.js";
import { MESSAGES } from "./chinese-messages.js";

let current = navigator.language.startsWith("zh") ? "zh" : "en";

export const language = () => current;

export function setLanguage(code) {
  current = code;
  document.documentElement.lang = code === "zh" ? "zh-CN" : "en";
}

/** `{0}` stands for the first value. "One|Many" picks by it, for English plurals. */
export function t(phrase, ...values) {
  const [one, many = one] = ((current === "zh" && PHRASES[phrase]) || phrase).split("|");
  return (values[0] === 1 ? one : many).replace(/\{(\d)\}/g, (_, index) =>
    typeof values[index] === "number" ? values[index].toLocaleString("en") : values[index],
  );
}

/** What a command's own code said, with the parts that are known put into Chinese. */
export function translated(message) {
  if (current !== "zh") return message;
  if (Object.hasOwn(PHRASES, message)) return PHRASES[message];
  return MESSAGES.reduce((text, [pattern, chinese]) => text.replace(pattern, chinese), message);
}
