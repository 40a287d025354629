// Numbers and names as elements. A user's text only ever becomes a text node.
/* exported Figures, counted, element, part */
"use strict";

const DIGITS = 5; // of a long float, as in figures.py

/** Sums of fans. A count stands for count / 10^places / 2^bits. */
class Figures {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.showsAll = false; // every digit of a long float
  }

  /**
   * As Python spells it.
   * @param {bigint} count
   */
  whole(count) {
    const { isWhole, places, bits } = this.data;
    if (isWhole) return String(count);
    const half = Math.trunc(bits / 2); // the whole power may be too large for a float
    const value = Number(`${count}e-${places}`) * 2 ** -half * 2 ** (half - bits);
    if (value !== 0 && (value < 1e-4 || value >= 1e16)) {
      return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
    }
    return Number.isInteger(value) ? `${value}.0` : String(value);
  }

  /** @param {bigint} count */
  forTheEye(count) {
    const digits = this.whole(count);
    if (!this.data.isRounded || this.showsAll) return digits;
    const value = Number(digits);
    if (value >= 10 ** (DIGITS - 1) && value < 1e12) return value.toFixed();
    const rounded = Number(value.toPrecision(DIGITS));
    return rounded && (rounded < 1e-4 || rounded >= 1e12) ? rounded.toExponential() : `${rounded}`;
  }

  /** @param {bigint} count */
  of(count, className = "") {
    const made = grouped(this.forTheEye(count), className);
    if (this.data.isRounded) made.title = this.whole(count);
    return made;
  }

  /** @param {bigint} count */
  unit(count) {
    return ` ${this.data.unit || (this.whole(count) === "1" ? "fan" : "fans")}`;
  }
}

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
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
function grouped(digits, className = "") {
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
  return element("span", "", grouped(String(count)), ` ${count === 1 ? one : many}`);
}
