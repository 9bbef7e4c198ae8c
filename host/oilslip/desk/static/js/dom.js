// Builds elements. Strings become text nodes, so nobody's text is ever parsed as markup.

const LIVE = new Set(["value", "checked", "indeterminate"]);

function built(element, attributes, children) {
  fill(element, children);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (value === undefined || value === null) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (LIVE.has(name)) element[name] = value;
    else if (name.startsWith("aria-")) element.setAttribute(name, value);
    else if (value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  return element;
}

/** `tag` may carry classes: "button.primary". */
export function h(tag, attributes, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = built(document.createElement(name), attributes, children);
  if (classes.length) element.classList.add(...classes);
  return element;
}

export function svg(tag, attributes, ...children) {
  return built(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replaces the children. The keyboard's focus passes to the new element of the same name. */
export function fill(element, ...children) {
  const focused =
    element.contains(document.activeElement) && document.activeElement.getAttribute("name");
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  if (focused) element.querySelector(`[name="${CSS.escape(focused)}"]`)?.focus();
  return element;
}

export function debounced(action, ms) {
  let timer;
  return (...values) => {
    clearTimeout(timer);
    timer = setTimeout(action, ms, ...values);
  };
}

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
