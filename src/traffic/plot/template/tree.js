// The tree and its loads. It hangs from the best city, which is city 0, and is in preorder.
/* exported Tree */
"use strict";

/**
 * @typedef {object} Data
 * @property {string[]} names
 * @property {string[] | null} steps the last step of each name, if the names are paths
 * @property {number[]} back how far before each city its parent stands
 * @property {number[]} roads the number of the road to each city's parent
 * @property {string} fans each city's own, as counts, with spaces between them
 * @property {[number, number, number, string][]} leftOut a city; branches, cities and fans it lost
 * @property {number} places
 * @property {number} bits
 * @property {boolean} isWhole
 * @property {number} arena
 * @property {number} root of a hierarchy, or -1
 * @property {number} ties how many best cities there are
 * @property {number[]} shown at first
 */

class Tree {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.count = data.names.length;
    this.parent = Int32Array.from(data.back, (back, city) => city - back);
    this.fans = BigInt64Array.from(data.fans.split(" "), BigInt);
    this.below = this.fans.slice(); // the fans of each city and of all below it
    this.cities = new Int32Array(this.count).fill(1); // the same count of cities
    this.end = Int32Array.from(this.parent, (_, city) => city + 1); // of those that the page has
    this.branches = new Int32Array(this.count);
    this.depth = new Int32Array(this.count);
    for (const [city, branches, cities, fans] of data.leftOut) {
      this.branches[city] = branches;
      this.cities[city] += cities;
      this.below[city] += BigInt(fans);
    }
    for (let city = this.count - 1; city > 0; city--) {
      const parent = this.parent[city];
      this.below[parent] += this.below[city];
      this.cities[parent] += this.cities[city];
      this.end[parent] = Math.max(this.end[parent], this.end[city]);
      this.branches[parent]++;
    }
    for (let city = 1; city < this.count; city++) {
      this.depth[city] = this.depth[this.parent[city]] + 1;
    }
    this.total = this.below[0];
  }

  /**
   * Whether the other city is this one, or is below it.
   * @param {number} city
   * @param {number} other
   */
  holds(city, other) {
    return city <= other && other < this.end[city];
  }

  /**
   * The heaviest first.
   * @param {number} city
   */
  children(city) {
    const found = [];
    for (let child = city + 1; child < this.end[city]; child = this.end[child]) found.push(child);
    return found.sort((a, b) => this.byWeight(a, b));
  }

  /**
   * @param {number} a
   * @param {number} b
   */
  byWeight(a, b) {
    return Number(this.below[b] - this.below[a]) || this.data.roads[a] - this.data.roads[b];
  }

  /**
   * Of the road from a city to its parent.
   * @param {number} city
   * @param {number} arena
   */
  load(city, arena) {
    return this.holds(city, arena) ? this.total - this.below[city] : this.below[city];
  }

  /**
   * The congestion, and the lower city of the first road that has it. That is 0 if there is none.
   * @param {number} arena
   */
  busiest(arena) {
    const roads = this.data.roads;
    let congestion = 0n;
    let city = 0;
    for (let other = 1; other < this.count; other++) {
      const load = this.load(other, arena);
      if (!city || load > congestion || (load === congestion && roads[other] < roads[city])) {
        congestion = load;
        city = other;
      }
    }
    return { congestion, city };
  }

  /**
   * The cities whose names have this text. Whole names come first, and then the heaviest.
   * @param {string} text
   */
  find(text) {
    const { names, steps } = this.data;
    const fold = (/** @type {string} */ name) => name.normalize("NFC").toLowerCase();
    const wanted = fold(text.trim());
    const found = [];
    for (let city = 0; wanted && city < this.count; city++) {
      const name = fold(names[city]);
      if (!name.includes(wanted)) continue;
      const step = steps ? fold(steps[city]) : name;
      const tests = [names[city] === text, name === wanted, step === wanted, step.includes(wanted)];
      found.push({ city, rank: [...tests, true].indexOf(true) });
    }
    found.sort((a, b) => a.rank - b.rank || this.byWeight(a.city, b.city));
    return found.map(({ city }) => city);
  }
}
