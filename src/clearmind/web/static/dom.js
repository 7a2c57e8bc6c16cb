// Building the page. Strings only ever become text nodes, so no word is read as markup.

/** An element. `tag` may carry classes, as in "p.soft"; attributes named on… are listeners. */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key.startsWith("--")) element.style.setProperty(key, value);
    else if (isShown(value)) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, ...children);
}

/** Replace the children. Arrays are flattened, and null, undefined and false are left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isShown));
  return element;
}

const isShown = (value) => value !== null && value !== undefined && value !== false;

export const button = (label, onclick, kind = "") =>
  h(`button${kind}`, { type: "button", onclick }, label);

export const card = (title, ...children) => h("section.card", {}, h("h2", {}, title), children);

export const waiting = (text) => h("p.soft.waiting", {}, text);

export const problem = (error) => h("p.problem", { role: "alert" }, sentence(error.message));

export const stat = (value, label) =>
  h("div.stat", {}, h("strong", {}, value), " ", h("span", {}, label));

export function table(caption, heads, rows) {
  const head = h("tr", {}, heads.map((text) => h("th", { scope: "col" }, text)));
  const body = rows.map((cells) => h("tr", {}, cells.map((cell) => h("td", {}, cell))));
  const figures = h("table.figures", { "aria-label": caption }, h("thead", {}, head), h("tbody", {}, body));
  return h("div.scroll", {}, figures);
}

/** Tell screen readers. */
export function announce(text) {
  document.getElementById("announcer").textContent = text;
}

export const range = (count, start = 0) => Array.from({ length: count }, (_, i) => start + i);

export const number = (count) => (count === null ? "?" : count.toLocaleString("en"));

/** For a narrow space: 54,875,873,536 as 55B. */
export const brief = (count) => (count < 10_000 ? number(count) : count.toLocaleString("en", { notation: "compact" }));

export const plural = (count, noun) => (count === 1 ? noun : noun + (noun.endsWith("s") ? "es" : "s"));

export const counted = (count, noun) => `${number(count)} ${plural(count, noun)}`;

export const sentence = (text) => text[0].toUpperCase() + text.slice(1).replace(/\.?$/, ".");
