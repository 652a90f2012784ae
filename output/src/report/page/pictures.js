// Unpacks what report/packing.cpp wrote, and turns values into colours.

const toLinear = code => code <= 0.04045 ? code / 12.92 : ((code + 0.055) / 1.055) ** 2.4;
const toSrgb = value => value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
const linearOfCode = Float32Array.from({length: 256}, (_, code) => toLinear(code / 255));
const codeOfLinear = Uint8ClampedArray.from({length: 65536}, (_, i) => 255 * toSrgb(i / 65535));
const encode = value => codeOfLinear[Math.round(65535 * Math.min(Math.max(value, 0), 1))];
const palette = document.body.dataset.palette.match(/.{6}/g)
  .map(color => color.match(/../g).map(digits => parseInt(digits, 16)));
const notFinite = [255, 0, 255];

async function inflate(element) {
  const text = atob(element.textContent), packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  for (let i = 1; i < bytes.length; ++i) bytes[i] += bytes[i - 1];
  return bytes;
}

// `width` by `height` pixels, of which each `step` by `step` share one of `columns` by `rows` cells.
class Raster {
  constructor({columns, rows}, {width, height, step}) {
    Object.assign(this, {columns: +columns, rows: +rows, width: +width, height: +height, step: +step});
    this.cells = this.columns * this.rows;
  }

  // Undefined outside the picture.
  valuesAt(x, y) {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return undefined;
    return this.valuesOf(Math.floor(y / this.step) * this.columns + Math.floor(x / this.step));
  }

  // A canvas with a pixel for each cell. The last one is kept.
  canvas(setting) {
    if (this.painted?.setting !== setting) {
      const pixels = new ImageData(this.columns, this.rows);
      this.paint(pixels.data, setting);
      const canvas = new OffscreenCanvas(this.columns, this.rows);
      canvas.getContext("2d").putImageData(pixels, 0, 0);
      this.painted = {setting, canvas};
    }
    return this.painted.canvas;
  }
}

// Linear values multiplied by alpha, a plane for each channel.
class Picture extends Raster {
  constructor(about, bytes) {
    super(about, about);
    this.channels = +about.channels;
    this.isRounded = about.precision === "rounded";
    const count = this.cells * this.channels;
    this.values = new Float32Array(count);
    if (about.precision === "codes") {
      for (let i = 0; i < count; ++i) {
        const alpha = this.channels === 4 ? bytes[3 * this.cells + i % this.cells] / 255 : 1;
        this.values[i] = i < 3 * this.cells ? linearOfCode[bytes[i]] * alpha : alpha;
      }
    } else {
      const bits = new Uint32Array(this.values.buffer);
      for (let k = 0; k < 4; ++k) {
        for (let i = 0; i < count; ++i) bits[i] |= bytes[k * count + i] << 8 * k;
      }
    }
  }

  valuesOf(cell) {
    return Array.from({length: this.channels}, (_, c) => this.values[c * this.cells + cell]);
  }

  paint(out, stops) {
    const {values, cells, channels} = this, plane = channels === 1 ? 0 : cells, gain = 2 ** stops;
    for (let i = 0; i < cells; ++i) {
      const r = values[i], g = values[plane + i], b = values[2 * plane + i];
      const alpha = channels === 4 ? values[3 * plane + i] : 1;
      out[4 * i + 3] = 255;
      if (!Number.isFinite(r + g + b + alpha)) {
        out.set(notFinite, 4 * i);
        continue;
      }
      const square = (i % this.columns >> 3) + (i / this.columns >> 3);
      const behind = (1 - alpha) * (square % 2 ? 0.05 : 0.1);
      out[4 * i] = encode(r * gain + behind);
      out[4 * i + 1] = encode(g * gain + behind);
      out[4 * i + 2] = encode(b * gain + behind);
    }
  }
}

// Each cell's largest error, as a code on a logarithmic scale.
class ErrorMap extends Raster {
  constructor(about, codes, picture) {
    super(about, picture);
    this.codes = codes;
    this.errors = Array.from({length: 256}, (_, code) =>
      code === 0 ? 0 : code === 255 ? Infinity : about.largest * 2 ** ((code - 254) / about.steps));
  }

  valuesOf(cell) {
    return [this.errors[this.codes[cell]]];
  }

  // What 99% of the errors are within, so that a firefly does not leave the rest black.
  typicalScale() {
    const counts = new Array(256).fill(0);
    for (const code of this.codes) ++counts[code];
    let above = 0.01 * (this.cells - counts[0] - counts[255]), code = 254;
    while (code > 1 && (above -= counts[code]) >= 0) --code;
    return this.errors[code] || 1;
  }

  paint(out, scale) {
    const colors = this.errors.map(error =>
      error === Infinity ? notFinite : palette[Math.ceil(255 * Math.min(error / scale, 1))]);
    for (let i = 0; i < this.cells; ++i) {
      const color = colors[this.codes[i]];
      for (let c = 0; c < 3; ++c) out[4 * i + c] = color[c];
      out[4 * i + 3] = 255;
    }
  }
}

// Each of these gives undefined for what the row does not have.
async function loadPicture(row, selector) {
  const element = row.querySelector(selector);
  return element ? new Picture(element.dataset, await inflate(element)) : undefined;
}

async function loadErrors(row, picture) {
  const element = row.querySelector(".errors");
  return element ? new ErrorMap(element.dataset, await inflate(element), picture) : undefined;
}
