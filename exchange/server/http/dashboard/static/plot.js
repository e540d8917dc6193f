// Axes and marks on a canvas.

import { SECOND, time } from "./format.js";

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400];

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((times) => times * power >= least) * power;
}

function ticks([low, high], step) {
  const found = [];
  for (let at = Math.ceil(low / step); at * step <= high; at += 1) found.push(at * step || 0);
  return found;
}

export function extent(values, margin, least) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const room = Math.max((high - low) * margin, least);
  return [low - room, high + room];
}

export const tickOf = (price) => (price < 1 ? 0.0001 : 0.01);
export const priceAxis = (range) => ({
  range,
  step: (least) => Math.max(roundStep(least), tickOf(range[1])),
  label: (value) => value.toFixed(range[1] < 1 ? 4 : 2),
});
export const sharesAxis = (range, label) => ({ range, step: (least) => roundStep(Math.max(least, 1)), label });
export const timeAxis = (range) => ({
  range,
  step: (least) => (TIME_STEPS.find((step) => step * SECOND >= least) ?? 28800) * SECOND,
  label: (ns) => time(ns).slice(0, range[1] - range[0] > 1200 * SECOND ? 5 : 8),
});

export class Plot {
  constructor(canvas) {
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    this.style = getComputedStyle(canvas);
    this.em = parseFloat(this.style.fontSize);
    this.pen = canvas.getContext("2d");
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `${0.88 * this.em}px ${this.style.getPropertyValue("--mono")}`;
    this.pen.textBaseline = "middle";
    this.labelled = []; // The heights of the vertical axis's labels.
    Object.assign(this, { width, height, left: 8, top: 1.9 * this.em, bottom: height - 1.6 * this.em });
  }

  color(name, alpha = 1) {
    this.pen.globalAlpha = alpha;
    this.pen.fillStyle = this.pen.strokeStyle = this.style.getPropertyValue(`--${name}`);
  }

  text(text, x, y, color, align = "left") {
    this.color(color);
    this.pen.textAlign = align;
    this.pen.fillText(text, x, y);
  }

  empty(text) {
    this.text(text, this.width / 2, this.height / 2, "dim", "center");
  }

  legend(...entries) {
    let x = this.left;
    for (const [text, color] of entries) {
      this.text(text, x, this.em, color);
      x += this.pen.measureText(text).width + 0.8 * this.em;
    }
  }

  // Without `across` it begins a second pane, on the same horizontal axis.
  axes(across, up, top = this.top, bottom = this.bottom) {
    this.right ??= this.width - this.pen.measureText(up.label(up.range[1]).padEnd(6, "0")).width - 10;
    const scale = ([low, high], from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
    const step = ({ range, step }, pixels, apart) => step(((range[1] - range[0]) * apart * this.em) / Math.max(pixels, 1));
    this.y = scale(up.range, bottom, top);
    for (const value of ticks(up.range, step(up, bottom - top, 1.7))) {
      this.line([[this.left, this.y(value)], [this.right, this.y(value)]], "line", 0.6);
      this.text(up.label(value), this.right + 5, this.y(value), "dim");
      this.labelled.push(this.y(value));
    }
    if (!across) return;
    this.x = scale(across.range, this.left, this.right);
    for (const value of ticks(across.range, step(across, this.right - this.left, 5))) {
      this.line([[this.x(value), this.top], [this.x(value), this.bottom]], "line", 0.6);
      if (this.x(value) > 2.1 * this.em) this.text(across.label(value), this.x(value), this.bottom + 0.9 * this.em, "dim", "center");
    }
  }

  trace(points) {
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(x, y);
  }

  line(points, color, alpha = 1, width = 1, dashes = []) {
    this.color(color, alpha);
    this.pen.lineWidth = width;
    this.pen.setLineDash(dashes);
    this.trace(points);
    this.pen.stroke();
  }

  area(points, color, alpha) {
    this.color(color, alpha);
    this.trace(points);
    this.pen.fill();
  }

  dot(x, y, radius, color, alpha = 1) {
    this.color(color, alpha);
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.pen.fill();
  }

  // Each value holds until the next. `pairs` are in the axes' units, and the result in pixels.
  steps(pairs) {
    const x = (value) => Math.min(Math.max(this.x(value), this.left), this.right);
    return pairs.flatMap(([at, value], index) => [
      [x(at), this.y(pairs[Math.max(index - 1, 0)][1])],
      [x(at), this.y(value)],
    ]);
  }

  tag(text, y, color) {
    for (const covered of this.labelled.filter((at) => Math.abs(at - y) < 1.1 * this.em)) {
      this.pen.clearRect(this.right + 1, covered - 0.5 * this.em, this.width, this.em);
    }
    this.color(color);
    this.pen.fillRect(this.right + 1, y - 0.65 * this.em, this.width - this.right, 1.3 * this.em);
    this.text(text, this.right + 5, y, "page");
  }
}
