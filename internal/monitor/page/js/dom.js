// Builds elements. Strings only ever become text nodes, so a name stays text.

/** @typedef {Node | string} Child */

/**
 * @param {string} id
 * @returns {any} the element, which index.html is known to have
 */
export const byId = (id) => document.getElementById(id);

/**
 * @param {string} selector a tag and its classes, as in "span.name.clip"
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children);
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {Record<string, string>} properties
 * @returns {HTMLElement}
 */
export function styled(element, properties) {
  for (const [name, value] of Object.entries(properties)) element.style.setProperty(name, value);
  return element;
}

/**
 * Makes the amounts in a list's rows as wide as the longest of them.
 * @param {HTMLElement} list
 * @param {string[]} amounts
 */
export function fitAmounts(list, amounts) {
  styled(list, { "--amount": `${amounts.reduce((most, text) => Math.max(most, text.length), 0)}ch` });
}

/** @param {string} color */
export const dot = (color) => styled(el("span.dot"), { "--color": color });

/** @param {number} share from 0 to 1 */
export const percent = (share) => `${100 * share}%`;

/**
 * Leaves unchanged text alone, which keeps a selection and spares a screen reader.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Shows text in an element, or hides the element if there is none.
 * @param {HTMLElement} element
 * @param {string} text
 */
export function notify(element, text) {
  setText(element, text);
  element.hidden = !text;
}

/**
 * Returns a function that has draw called in the next frame, once however often it is asked.
 * @param {() => void} draw
 * @returns {() => void}
 */
export function oncePerFrame(draw) {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      draw();
    });
  };
}
