// The arrow keys move between neighbours.
/* exported neighbourOf */
"use strict";

/**
 * Left and right follow the roads. Up and down stay in the column.
 * @param {Box[]} boxes
 * @param {Box} box
 * @param {string} key
 * @returns {Box | undefined}
 */
function neighbourOf(boxes, box, key) {
  const across = Number(key === "ArrowRight") - Number(key === "ArrowLeft");
  const down = Number(key === "ArrowDown") - Number(key === "ArrowUp");
  const found = boxes.filter((other) => {
    if (down) return other.column === box.column && Math.sign(other.y - box.y) === down;
    const isJoined = other.children.includes(box) || box.children.includes(other);
    return isJoined && other.column === box.column + across;
  });
  return found.sort((a, b) => Math.abs(a.y - box.y) - Math.abs(b.y - box.y))[0];
}
