// Panning and zooming. It scrolls as any element does, so keys, touch and focus work by themselves.
/* exported Viewport */
"use strict";

const LEAST_SCALE = 0.05;
const MOST_SCALE = 3;
const [READABLE, READABLE_ON_A_PHONE] = [0.85, 0.7]; // scales
const PHONE = 600; // pixels across
const BORDER = 16; // pixels, on both sides together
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
    this.pinch = 0; // the distance between two fingers
    this.frameSize = "";
    for (const kind of /** @type {const} */ (["touchstart", "touchmove", "touchend"])) {
      frame.addEventListener(kind, (event) => this.onTouch(event), { passive: false });
    }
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

  /** Whether the frame has a size, and another than when this was last asked. */
  hasNewSize() {
    const [before, { offsetWidth, offsetHeight }] = [this.frameSize, this.frame];
    if (offsetWidth && offsetHeight) this.frameSize = `${offsetWidth} ${offsetHeight}`;
    return this.frameSize !== before;
  }

  /** @param {{width: number, height: number}} size */
  scaleFor({ width, height }) {
    const { clientWidth, clientHeight } = this.frame;
    return Math.min((clientWidth - BORDER) / width, (clientHeight - BORDER) / height, 1.6);
  }

  /**
   * Whether all of it could be read at once.
   * @param {{width: number, height: number}} size
   */
  canShow(size) {
    return this.scaleFor(size) >= (this.frame.clientWidth < PHONE ? READABLE_ON_A_PHONE : READABLE);
  }

  fit() {
    this.put({ x: this.size.width / 2, y: this.size.height / 2 }, this.scaleFor(this.size));
  }

  /** @param {TouchEvent} event */
  onTouch(event) {
    const before = this.pinch;
    const [a, b] = Array.from(event.touches);
    this.pinch = b ? Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) : 0;
    if (this.pinch && event.cancelable) event.preventDefault();
    if (!before || !this.pinch || event.type !== "touchmove") return;
    const { left, top } = this.frame.getBoundingClientRect();
    const at = { x: (a.clientX + b.clientX) / 2 - left, y: (a.clientY + b.clientY) / 2 - top };
    this.zoom(this.pinch / before, at);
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
