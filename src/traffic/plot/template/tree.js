// The tree and its loads. It hangs from the best city, which is city 0, and is in preorder.
/* exported Tree */
"use strict";

/**
 * @typedef {object} Data
 * @property {string[]} ids of paths, only what follows the start that is `shared`
 * @property {number[] | null} shared how much of its parent's id each path starts with
 * @property {Peaks | null} peaks if there are any, `fans` only say which branches are heavy
 * @property {Record<string, string>} terms the words for an arena, a city and a road
 * @property {string[] | null} names the user's, if there are any
 * @property {string[] | null} steps the last step of each id, if the ids are paths
 * @property {string} separator between the steps
 * @property {number[]} back how far before each city its parent stands
 * @property {number[]} roads the number of the road to each city's parent
 * @property {string} fans each city's own, as counts, with spaces between them
 * @property {[number, number, number, string][]} leftOut a city; branches, cities and fans it lost
 * @property {[number, number, number][]} standIns for runs that are left out: length and cities
 * @property {number} places
 * @property {number} bits
 * @property {boolean} isWhole
 * @property {boolean} isRounded
 * @property {boolean} countsCities every city has 1
 * @property {string} unit or "" for fans
 * @property {number} arena
 * @property {number} root of a hierarchy, or -1
 * @property {number} rootward the city of the page that is nearest to the root
 * @property {number} ties how many best cities there are
 * @property {number[]} ranked the cities to show first, if there is room
 */

/**
 * @typedef {object} Peaks Two for each city's road up: with the arena above it, and below it.
 * @property {string} loads as counts, with spaces between them
 * @property {number[]} scenarios the first in which each is reached
 * @property {string[]} names of those scenarios, in their order
 */

class Tree {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.count = data.ids.length;
    this.parent = Int32Array.from(data.back, (back, city) => city - back);
    this.ids = [...data.ids];
    data.shared?.forEach((length, city) => {
      this.ids[city] = this.ids[this.parent[city]].slice(0, length) + data.ids[city];
    });
    this.peaks = data.peaks && BigInt64Array.from(data.peaks.loads.split(" "), BigInt);
    this.fans = BigInt64Array.from(data.fans.split(" "), BigInt);
    this.below = this.fans.slice(); // the fans of each city and of all below it
    this.cities = new Int32Array(this.count).fill(1); // the same count of cities
    this.end = Int32Array.from(this.parent, (_, city) => city + 1); // of those that the page has
    this.branches = new Int32Array(this.count);
    this.depth = new Int32Array(this.count);
    this.heavy = new Int32Array(this.count); // each city's heaviest child, or 0
    /** @type {Map<number, number>} The length of each stand-in's run. It is never shown itself. */
    this.standIns = new Map();
    for (const [city, length, cities] of data.standIns) {
      this.standIns.set(city, length);
      this.cities[city] = cities;
    }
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
      const heavy = this.heavy[parent];
      if (!heavy || this.byWeight(city, heavy) < 0) this.heavy[parent] = city;
    }
    for (let city = 1; city < this.count; city++) {
      this.depth[city] = this.depth[this.parent[city]] + (this.standIns.get(city) || 1);
    }
    this.total = this.below[0];
    this.start = new Int32Array(this.count); // of each city's heavy path
    for (let city = 1; city < this.count; city++) {
      const parent = this.parent[city];
      this.start[city] = this.heavy[parent] === city ? this.start[parent] : city;
    }
    /** @type {Map<number, number[]>} */
    this.knownChildren = new Map();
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
    const known = this.knownChildren.get(city);
    if (known) return known;
    const found = [];
    for (let child = city + 1; child < this.end[city]; child = this.end[child]) found.push(child);
    this.knownChildren.set(city, found.sort((a, b) => this.byWeight(a, b)));
    return found;
  }

  /**
   * The lowest city that holds both.
   * @param {number} a
   * @param {number} b
   */
  junction(a, b) {
    while (this.start[a] !== this.start[b]) {
      if (this.start[a] > this.start[b]) a = this.parent[this.start[a]];
      else b = this.parent[this.start[b]];
    }
    return Math.min(a, b);
  }

  /**
   * The child of a city that holds another, which is below it.
   * @param {number} city
   * @param {number} other
   */
  childTowards(city, other) {
    for (; this.start[other] !== this.start[city]; other = this.parent[this.start[other]]) {
      if (this.parent[this.start[other]] === city) return this.start[other];
    }
    return this.heavy[city];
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
    if (this.peaks) return this.peaks[2 * city + Number(this.holds(city, arena))];
    return this.holds(city, arena) ? this.total - this.below[city] : this.below[city];
  }

  /**
   * The number of the first scenario that has this load, or 0 if there are none.
   * @param {number} city
   * @param {number} arena
   */
  scenario(city, arena) {
    return this.data.peaks?.scenarios[2 * city + Number(this.holds(city, arena))] ?? 0;
  }

  /**
   * The largest load of the run that leads down to a city. Of sums, it is at one of the ends.
   * @param {{city: number, first: number}} place
   * @param {number} arena
   */
  loadOfRun({ city, first }, arena) {
    let most = this.load(first, arena);
    for (let at = city; at !== first; at = this.peaks ? this.parent[at] : first) {
      const load = this.load(at, arena);
      if (load > most) most = load;
    }
    return most;
  }

  /**
   * The congestion, and the lower city of the first road that has it in the worst scenario.
   * That is 0 if there is no road.
   * @param {number} arena
   */
  busiest(arena) {
    const roads = this.data.roads;
    let congestion = 0n;
    let city = 0;
    for (let other = 1; other < this.count; other++) {
      if (this.standIns.has(other)) continue;
      const load = this.load(other, arena);
      if (city && load < congestion) continue;
      const order = this.scenario(other, arena) - this.scenario(city, arena);
      if (!city || load > congestion || (order || roads[other] - roads[city]) < 0) {
        congestion = load;
        city = other;
      }
    }
    return { congestion, city };
  }

  /**
   * With the user's name for it.
   * @param {number} city
   */
  called(city, id = this.ids[city]) {
    const name = this.data.names && this.data.names[city];
    return name && name !== id ? `${name} (id ${id})` : id;
  }

  /**
   * Of a path: its last step, and the first one of the run that leads down to it.
   * @param {{city: number, first: number}} place
   */
  shortId({ city, first }) {
    const { steps, separator, rootward } = this.data;
    if (!steps) return this.ids[city];
    const run = [steps[city]];
    // The roads on the way to the root lead up, and not down.
    for (let top = city; top !== first && !this.holds(top, rootward); ) {
      top = this.parent[top];
      if (steps[top] !== separator && !this.standIns.has(top)) run.unshift(steps[top]);
    }
    return (run.length <= 3 ? run : [run[0], "...", steps[city]]).join(separator);
  }

  /**
   * The cities whose names or ids have this text. Whole ones come first, and then the heaviest.
   * @param {string} text
   */
  find(text) {
    const { ids, data } = this;
    const { names, steps } = data;
    const plain = (/** @type {string} */ name) => name.normalize("NFC").toLowerCase();
    const wanted = plain(text.trim());
    const found = [];
    for (let city = 0; wanted && city < this.count; city++) {
      if (!plain(this.called(city)).includes(wanted) || this.standIns.has(city)) continue;
      const [id, name] = [plain(ids[city]), names ? plain(names[city]) : ""];
      const step = steps ? plain(steps[city]) : id;
      const isWhole = [name === wanted, ids[city] === text, id === wanted, step === wanted];
      const rank = [...isWhole, step.includes(wanted) || name.includes(wanted), true].indexOf(true);
      found.push({ city, rank });
    }
    found.sort((a, b) => a.rank - b.rank || this.byWeight(a.city, b.city));
    return found.map(({ city }) => city);
  }
}
