// Numbers and names as elements. A user's text only ever becomes a text node.
/* exported counted, element, figure, inUnits */
"use strict";

/**
 * A sum of fans, spelled as Python spells it. It stands for count / 10^places / 2^bits.
 * @param {bigint} count
 * @param {{isWhole: boolean, places: number, bits: number}} scale
 */
function inUnits(count, { isWhole, places, bits }) {
  if (isWhole) return String(count);
  const half = Math.trunc(bits / 2); // the whole power may be too large for a float
  const value = Number(`${count}e-${places}`) * 2 ** -half * 2 ** (half - bits);
  if (value !== 0 && (value < 1e-4 || value >= 1e16)) {
    return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  }
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} parts
 */
function element(tag, className, ...parts) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...parts);
  return made;
}

/**
 * The thousands are set apart by the style, so a number that is copied stays a number.
 * @param {string} digits
 */
function figure(digits, className = "") {
  const whole = digits.split(/[.e]/)[0];
  const [first, ...groups] = whole.length > 4 ? whole.split(/(?=(?:\d{3})+$)/) : [whole];
  const rest = groups.map((group) => element("span", "group", group));
  return element("span", className, first, ...rest, digits.slice(whole.length));
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
function counted(count, one, many) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
