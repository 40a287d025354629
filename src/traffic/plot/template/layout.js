// Where the boxes go. They hang from the best city, so no box moves when the arena does.
/* exported newBox, placeColumns, placeRows */
"use strict";

const ROW_GAP = 16;
const BEND = 26; // the least room for the curve of a road
const RUN_LOAD = 22; // the room for a load above the button of a run

/**
 * @typedef {object} Box
 * @property {HTMLElement} button
 * @property {Place | null} place or null for the folded rest of a city, and for Close
 * @property {Box[]} children
 * @property {Sized | null} run the button that opens the run to it
 * @property {number} loadWidth
 * @property {number} column negative to the left of the best city
 * @property {number} x of its middle
 * @property {number} y
 * @property {number} width
 * @property {number} height
 */

/** @typedef {{button: HTMLElement, width: number, height: number}} Sized */
/** @typedef {{top: number, bottom: number}[]} Contour The rows that a branch takes, by column. */

/**
 * @param {Sized} sized
 * @param {Place | null} place
 * @returns {Box}
 */
function newBox(sized, place) {
  return { ...sized, place, children: [], run: null, loadWidth: BEND, column: 0, x: 0, y: 0 };
}

/**
 * Sets each box's column and y, and returns the height of all.
 * @param {Box[]} boxes parents before children
 * @param {boolean} isOneSided all branches go to the right of the best city
 */
function placeRows(boxes, isOneSided) {
  /** @type {Map<Box, Contour>} */
  const contours = new Map();
  const [best, ...others] = boxes;
  for (const box of [...others].reverse()) {
    const height = Math.max(box.height, box.run ? box.run.height + RUN_LOAD : 0);
    const half = (height + ROW_GAP) / 2;
    contours.set(box, [{ top: -half, bottom: half }, ...stack(box.children, contours)]);
  }
  // The branches of the best city go to whichever side is shorter so far.
  const sides = [1, -1].map((column) => ({ column, height: 0, boxes: /** @type {Box[]} */ ([]) }));
  for (const box of best.children) {
    const side = sides[isOneSided || sides[0].height <= sides[1].height ? 0 : 1];
    side.boxes.push(box);
    side.height += Math.max(...(contours.get(box) || []).map(({ top, bottom }) => bottom - top));
    box.column = side.column;
  }
  sides.forEach((side) => stack(side.boxes, contours));
  for (const box of others) {
    for (const child of box.children) {
      child.y += box.y;
      child.column = box.column + Math.sign(box.column);
    }
  }
  const top = Math.min(...boxes.map((box) => box.y - box.height / 2)) - ROW_GAP - RUN_LOAD / 2;
  boxes.forEach((box) => (box.y -= top));
  return Math.max(...boxes.map((box) => box.y + box.height / 2)) + ROW_GAP;
}

/**
 * Puts sisters below each other, as close as their branches allow. Each y is from their middle.
 * @param {Box[]} sisters
 * @param {Map<Box, Contour>} contours
 * @returns {Contour} of them all
 */
function stack(sisters, contours) {
  /** @type {Contour} */
  const all = [];
  let last = 0;
  for (const box of sisters) {
    const own = contours.get(box) || [];
    const gaps = own.slice(0, all.length).map(({ top }, column) => all[column].bottom - top);
    last = box.y = Math.max(0, ...gaps);
    own.forEach(({ top, bottom }, column) => {
      all[column] = { top: all[column] ? all[column].top : top + last, bottom: bottom + last };
    });
  }
  sisters.forEach((box) => (box.y -= last / 2));
  return all.map(({ top, bottom }) => ({ top: top - last / 2, bottom: bottom - last / 2 }));
}

/**
 * Sets each box's x. A column has room for a curve, a straight piece with the load, and its boxes.
 * @param {Box[]} boxes
 * @returns the width of all, and by column the x where the straight piece starts
 */
function placeColumns(boxes) {
  /** @type {Map<number, {bend: number, straight: number, width: number}>} */
  const columns = new Map();
  for (const above of boxes) {
    for (const box of above.children) {
      const column = columns.get(box.column) || { bend: 0, straight: 0, width: 0 };
      const rise = Math.abs(box.y - above.y);
      const label = box.run ? box.run.width + BEND : 0;
      column.bend = Math.max(column.bend, rise > 1 ? Math.min(BEND + rise / 7, 3 * BEND) : 0);
      column.straight = Math.max(column.straight, box.loadWidth, label);
      column.width = Math.max(column.width, box.width);
      columns.set(box.column, column);
    }
  }
  const [starts, ends] = [new Map(), new Map([[0, 0]])]; // of the straight pieces, from the middle
  const [left, right] = [-1, 1].map((side) => {
    let edge = boxes[0].width / 2;
    for (let index = side, column; (column = columns.get(index)); index += side) {
      starts.set(index, side * (edge + column.bend));
      ends.set(index, side * (edge + column.bend + column.straight));
      edge += column.bend + column.straight + column.width;
    }
    return edge;
  });
  for (const box of boxes) {
    box.x = left + (ends.get(box.column) || 0) + (Math.sign(box.column) * box.width) / 2;
  }
  const straightFrom = new Map([...starts].map(([column, x]) => [column, left + x]));
  return { width: left + right, straightFrom };
}
