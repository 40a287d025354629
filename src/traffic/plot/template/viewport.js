// Panning and zooming. It scrolls as any element does, so keys, touch and focus work by themselves.
/* exported Viewport */
"use strict";

const LEAST_SCALE = 0.05;
const MOST_SCALE = 3;
const READABLE = 0.7; // a scale
const DRAG = 4; // pixels that a click may move

class Viewport {
  /**
   * @param {HTMLElement} frame it scrolls
   * @param {HTMLElement} room as large as the scaled canvas, with a margin on each side
   * @param {HTMLElement} canvas
   */
  constructor(frame, room, canvas) {
    this.frame = frame;
    this.room = room;
    this.canvas = canvas;
    this.scale = 1;
    this.size = { width: 0, height: 0 };
    this.margin = { x: 0, y: 0 };
    frame.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => this.onPress(event));
  }

  /**
   * Puts a point of the canvas at a point of the frame, which by default is its middle.
   * @param {{x: number, y: number}} point
   */
  put(point, scale = this.scale, at = this.middle()) {
    this.scale = Math.min(Math.max(scale, LEAST_SCALE), MOST_SCALE);
    this.margin = { x: this.frame.clientWidth, y: this.frame.clientHeight };
    this.room.style.width = `${this.size.width * this.scale + 2 * this.margin.x}px`;
    this.room.style.height = `${this.size.height * this.scale + 2 * this.margin.y}px`;
    putAt(this.canvas, this.margin.x, this.margin.y);
    this.canvas.style.transform = `scale(${this.scale})`;
    this.frame.scrollLeft = this.margin.x + point.x * this.scale - at.x;
    this.frame.scrollTop = this.margin.y + point.y * this.scale - at.y;
  }

  middle() {
    return { x: this.frame.clientWidth / 2, y: this.frame.clientHeight / 2 };
  }

  /**
   * Where a point of the canvas is in the frame.
   * @param {{x: number, y: number}} point
   */
  inFrame(point) {
    return {
      x: this.margin.x + point.x * this.scale - this.frame.scrollLeft,
      y: this.margin.y + point.y * this.scale - this.frame.scrollTop,
    };
  }

  /** @param {{x: number, y: number}} point */
  bringIntoView(point) {
    this.put(point, Math.max(this.scale, 1));
  }

  /** @param {{x: number, y: number}} point */
  isInView(point) {
    const { x, y } = this.inFrame(point);
    return x > 0 && x < this.frame.clientWidth && y > 0 && y < this.frame.clientHeight;
  }

  /** @param {number} factor */
  zoom(factor, at = this.middle()) {
    const origin = this.inFrame({ x: 0, y: 0 });
    const point = { x: (at.x - origin.x) / this.scale, y: (at.y - origin.y) / this.scale };
    this.put(point, this.scale * factor, at);
  }

  fit() {
    const { width, height } = this.size;
    const across = (this.frame.clientWidth - 32) / width;
    const down = (this.frame.clientHeight - 32) / height;
    this.put({ x: width / 2, y: height / 2 }, Math.min(across, down, 1.6));
  }

  /**
   * All of the canvas if it can be read so, or else the part around a point.
   * @param {{x: number, y: number}} point
   */
  start(point) {
    this.fit();
    if (this.scale < 0.8 * READABLE) this.put(point, READABLE);
  }

  /** @param {WheelEvent} event */
  onWheel(event) {
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) return; // a sideways swipe pans
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    const step = Math.min(Math.abs(event.deltaY) * (event.deltaMode ? 30 : 1), 100) / 500;
    const at = { x: event.clientX - left, y: event.clientY - top };
    this.zoom(Math.exp(-Math.sign(event.deltaY) * step), at);
  }

  /** @param {PointerEvent} press */
  onPress(press) {
    if (press.pointerType !== "mouse" || press.button || press.target === this.frame) return;
    const { scrollLeft, scrollTop } = this.frame;
    const onMove = (/** @type {PointerEvent} */ move) => {
      const [x, y] = [move.clientX - press.clientX, move.clientY - press.clientY];
      // With the pointer captured, a drag that starts on a city does not end in a click on it.
      if (Math.hypot(x, y) > DRAG) this.frame.setPointerCapture(press.pointerId);
      if (this.frame.hasPointerCapture(press.pointerId)) {
        this.frame.scrollTo(scrollLeft - x, scrollTop - y);
      }
    };
    addEventListener("pointermove", onMove);
    addEventListener("pointerup", () => removeEventListener("pointermove", onMove), { once: true });
  }
}
