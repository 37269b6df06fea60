// Zooming and panning the map, by mouse, touch and keyboard.

/** @typedef {{x: number, y: number}} Point */

const MARGIN = { x: 75, y: 50 };
const ROOM_FOR_TAGS = 40; // pixels of the screen, at any scale
const LARGEST_FIT = 1.25;
const LARGEST_SCALE = 3;
const SMALLEST_READABLE_SCALE = 0.55;
const ZOOM_STEP = 1.5;
const PAN_STEP = 80;
const DRAG_THRESHOLD = 5;

/** @param {Point} a @param {Point} b */
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** @param {Point[]} points @returns {{centre: Point, width: number, height: number}} */
function boundsOf(points) {
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
  return {
    centre: { x: (left + right) / 2, y: (top + bottom) / 2 },
    width: right - left + 2 * MARGIN.x,
    height: bottom - top + 2 * MARGIN.y,
  };
}

class Viewport {
  /**
   * @param {SVGSVGElement} svg @param {Point[]} points The position of every node.
   * @param {() => void} onScale Called when the scale has changed.
   */
  constructor(svg, points, onScale) {
    this.onScale = onScale;
    this.shownScale = 0;
    this.svg = svg;
    this.bounds = boundsOf(points);
    this.centre = this.bounds.centre;
    this.zoom = 1; // relative to the scale at which everything fits
    /** @type {Map<number, Point>} */
    this.pointers = new Map();
    this.dragged = 0;
    svg.addEventListener('keydown', (event) => this.onKey(event));
    svg.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    svg.addEventListener('pointerdown', (event) => this.onPress(event));
    addEventListener('pointermove', (event) => this.onMove(event));
    addEventListener('pointerup', (event) => this.pointers.delete(event.pointerId));
    addEventListener('pointercancel', (event) => this.pointers.delete(event.pointerId));
    new ResizeObserver(() => this.apply()).observe(svg);
  }

  /** @param {{width: number, height: number}} bounds */
  scaleToFit({ width, height }) {
    const room = (/** @type {number} */ pixels) => Math.max(pixels - ROOM_FOR_TAGS, 0);
    const [across, down] = [room(this.svg.clientWidth), room(this.svg.clientHeight)];
    return Math.min(across / width, down / height, LARGEST_FIT);
  }

  get scale() {
    return this.zoom * this.scaleToFit(this.bounds);
  }

  /** Whether the last press moved too far to count as a click. */
  get wasDragged() {
    return this.dragged > DRAG_THRESHOLD;
  }

  apply() {
    const [width, height] = [this.svg.clientWidth / this.scale, this.svg.clientHeight / this.scale];
    if (width > 0 && height > 0) {
      const box = [this.centre.x - width / 2, this.centre.y - height / 2, width, height];
      this.svg.setAttribute('viewBox', box.join(' '));
      this.svg.classList.toggle('far', this.scale < SMALLEST_READABLE_SCALE);
      this.svg.classList.toggle('zoomed', this.zoom > 1);
    }
    if (this.scale > 0 && this.scale !== this.shownScale) {
      this.shownScale = this.scale;
      this.svg.style.setProperty('--pixel', String(1 / this.scale));
      this.onScale();
    }
  }

  fit() {
    this.centre = this.bounds.centre;
    this.zoom = 1;
    this.apply();
  }

  /**
   * Zooms to these points, unless the whole map is in view and readable.
   * @param {Point[]} points
   */
  reveal(points) {
    const fitting = this.scaleToFit(this.bounds);
    if (points.length > 0 && (this.zoom > 1 || fitting < SMALLEST_READABLE_SCALE)) {
      const bounds = boundsOf(points);
      this.centre = bounds.centre;
      this.zoom = Math.max(1, Math.min(this.scaleToFit(bounds), 0.8) / fitting);
      this.apply();
    }
  }

  /**
   * In pixels of the screen.
   * @param {number} x @param {number} y
   */
  pan(x, y) {
    this.centre = { x: this.centre.x + x / this.scale, y: this.centre.y + y / this.scale };
    this.apply();
  }

  /** @param {number} factor @param {Point} [anchor] The point of the screen that stays still. */
  zoomBy(factor, anchor) {
    const box = this.svg.getBoundingClientRect();
    const x = anchor ? anchor.x - box.left - box.width / 2 : 0;
    const y = anchor ? anchor.y - box.top - box.height / 2 : 0;
    this.pan(x, y);
    this.zoom = Math.max(1, this.zoom * Math.min(factor, LARGEST_SCALE / this.scale));
    this.pan(-x, -y);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.pan(-PAN_STEP, 0),
      ArrowRight: () => this.pan(PAN_STEP, 0),
      ArrowUp: () => this.pan(0, -PAN_STEP),
      ArrowDown: () => this.pan(0, PAN_STEP),
      '+': () => this.zoomBy(ZOOM_STEP),
      '=': () => this.zoomBy(ZOOM_STEP),
      '-': () => this.zoomBy(1 / ZOOM_STEP),
      0: () => this.fit(),
    };
    if (event.key in actions && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[event.key]();
    }
  }

  /**
   * Zooms only with Ctrl, or when the map has the focus. Otherwise the page scrolls.
   * @param {WheelEvent} event
   */
  onWheel(event) {
    if (event.ctrlKey || document.activeElement === this.svg) {
      event.preventDefault();
      const turn = Math.max(-1, Math.min(1, event.deltaY / 50));
      this.zoomBy(ZOOM_STEP ** (-turn / 2), { x: event.clientX, y: event.clientY });
    }
  }

  /** @param {PointerEvent} event */
  onPress(event) {
    if (event.button === 0) {
      this.pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
      this.dragged = 0;
    }
  }

  /**
   * One pointer pans, and two pinch.
   * @param {PointerEvent} event
   */
  onMove(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) {
      return;
    }
    const now = { x: event.clientX, y: event.clientY };
    const other = [...this.pointers.values()].find((point) => point !== before);
    this.pointers.set(event.pointerId, now);
    this.dragged += distance(before, now);
    if (other) {
      this.zoomBy(distance(now, other) / Math.max(distance(before, other), 1), other);
    } else {
      this.pan(before.x - now.x, before.y - now.y);
    }
  }
}
