// Builds and updates elements. Text only ever enters the page as `textContent`.

export const $ = (selector) => document.querySelector(selector);

export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

export function set(element, text, className) {
  if (element.textContent !== String(text)) element.textContent = text;
  if (className !== undefined && element.className !== className) element.className = className;
}

// Keeps the element of each key, so that focus and a click under way survive an update.
export function sync(parent, items, keyOf, create, update) {
  const wanted = new Map(items.map((item) => [keyOf(item), item]));
  const kept = new Map();
  for (const child of [...parent.children]) {
    if (wanted.has(child.key)) kept.set(child.key, child);
    else {
      if (child.contains(document.activeElement)) child.closest("[data-list]")?.focus();
      child.remove();
    }
  }
  let index = 0;
  for (const [key, item] of wanted) {
    const element = kept.get(key) ?? Object.assign(create(item), { key });
    element.item = item;
    update(element, item);
    if (parent.children[index] !== element) parent.insertBefore(element, parent.children[index]);
    index += 1;
  }
}

export function pickable(element, pick) {
  element.tabIndex = -1;
  element.addEventListener("click", () => pick(element.item));
  return element;
}

// `cells` gives each cell as its text, or as [text, class]. Alignment is that of the heading.
export function table(panel, items, { key, cells, pick, chosen, finish }) {
  const headings = panel.querySelectorAll("th");
  const create = (item) => {
    const row = make("tr", "", ...cells(item).map(() => make("td")));
    return pick ? pickable(row, pick) : row;
  };
  sync(panel.querySelector("tbody"), items, key, create, (row, item) => {
    cells(item).forEach((cell, index) => {
      if (cell === null) return;
      const [text, className = ""] = [cell].flat();
      set(row.cells[index], text, `${headings[index]?.className ?? ""} ${className}`);
      if (row.cells[index].matches(".fill")) row.cells[index].title = text;
    });
    row.classList.toggle("chosen", Boolean(chosen?.(item)));
    finish?.(row, item);
  });
}

// `choices` are [value, label].
export function options(select, choices) {
  const update = (option, [value, label]) => {
    option.value = value;
    set(option, label);
  };
  sync(select, choices, ([value]) => value, () => make("option"), update);
}
