// The stage: one row's pictures in panes that zoom and pan together.

const $ = id => document.getElementById(id);
const stage = $("stage");
const captions = {image: "New", reference: "Reference", errors: "Error"};
const modes = ["all", "slider", "flip", "errors"];
// `x` and `y` are the point of the picture in the middle of each pane, and `split` is the slider's.
const view = {mode: "all", zoom: 1, x: 0, y: 0, fits: true, split: 0.5, flipped: false};
let shown = {width: 1, height: 1, scale: 1};

const errorScale = () => shown.scale / 2 ** $("gain").value;
const short = (value, digits) => String(Number(value.toPrecision(digits)));

function isAvailable(mode) {
  return Boolean(mode === "errors" ? shown.errors : mode === "all" || shown.image && shown.reference);
}
const currentMode = () => isAvailable(view.mode) ? view.mode : "all";

// Each pane has a role, a rectangle, and the part of its width that shows.
function panes() {
  const width = stage.clientWidth, height = stage.clientHeight;
  const whole = {left: 0, top: 0, width, height, from: 0, to: width};
  switch (currentMode()) {
    case "slider": return [{...whole, role: "image", to: view.split * width},
                           {...whole, role: "reference", from: view.split * width}];
    case "flip": return [{...whole, role: view.flipped ? "reference" : "image"}];
    case "errors": return [{...whole, role: "errors"}];
  }
  const roles = Object.keys(captions).filter(role => shown[role]), gap = 4;
  const layouts = roles.map((_, i) => {
    const across = roles.length - i, down = Math.ceil(roles.length / across);
    return {across, width: (width + gap) / across - gap, height: (height + gap) / down - gap};
  });
  const best = layouts.reduce((a, b) => fittingZoom(b) > 1.15 * fittingZoom(a) ? b : a, layouts[0]);
  return roles.map((role, i) => {
    const left = i % best.across * (best.width + gap);
    const top = Math.floor(i / best.across) * (best.height + gap);
    return {...best, role, left, top, from: left, to: left + best.width};
  });
}

const fittingZoom = pane => Math.min(pane.width / shown.width, pane.height / shown.height);

// Where the picture's top left corner is on the stage.
const originOf = pane => [pane.left + pane.width / 2 - view.x * view.zoom,
                          pane.top + pane.height / 2 - view.y * view.zoom];

function drawValues(context, pane, raster) {
  const [left, top] = originOf(pane), {zoom} = view;
  context.font = `${Math.min(zoom / 6, 15)}px ui-monospace, monospace`;
  context.textAlign = "center";
  for (let y = Math.floor((pane.top - top) / zoom); top + y * zoom < pane.top + pane.height; ++y) {
    for (let x = Math.floor((pane.from - left) / zoom); left + x * zoom < pane.to; ++x) {
      const values = raster.valuesAt(x, y) ?? [];
      values.forEach((value, channel) => {
        const line = (channel - (values.length - 1) / 2) * Math.min(zoom / 5, 18);
        const label = [short(value, pane.role === "errors" ? 2 : 4),
                       left + (x + 0.5) * zoom, top + (y + 0.5) * zoom + line];
        context.strokeText(...label);
        context.fillText(...label);
      });
    }
  }
}

function drawPane(context, pane) {
  const raster = shown[pane.role], [left, top] = originOf(pane), {zoom} = view;
  const setting = pane.role === "errors" ? errorScale() : Number($("exposure").value);
  context.save();
  context.beginPath();
  context.rect(pane.from, pane.top, pane.to - pane.from, pane.height);
  context.clip();
  context.imageSmoothingEnabled = zoom * raster.step * devicePixelRatio < 1;
  context.drawImage(raster.canvas(setting), 0, 0, raster.width / raster.step,
                    raster.height / raster.step, left, top, raster.width * zoom, raster.height * zoom);
  Object.assign(context, {fillStyle: "#fff", strokeStyle: "#000b", lineWidth: 3, lineJoin: "round",
                          textBaseline: "middle"});
  if (zoom >= 56 && raster.step === 1) drawValues(context, pane, raster);
  if (shown.change) {
    const [x, y, width, height] = shown.change.map(length => length * zoom);
    Object.assign(context, {strokeStyle: "#4fe3ff", lineWidth: 1.5});
    context.strokeRect(left + x, top + y, width, height);
  }
  Object.assign(context, {font: "600 12px system-ui, sans-serif", textAlign: "left", fillStyle: "#000b"});
  context.fillRect(pane.from + 8, pane.top + 8, context.measureText(captions[pane.role]).width + 16, 22);
  context.fillStyle = "#fff";
  context.fillText(captions[pane.role], pane.from + 16, pane.top + 20);
  context.restore();
}

function drawDivider(context) {
  const x = view.split * stage.clientWidth;
  context.fillStyle = "#fff";
  context.fillRect(x - 1, 0, 2, stage.clientHeight);
  context.beginPath();
  context.roundRect(x - 6, stage.clientHeight / 2 - 22, 12, 44, 6);
  context.fill();
  context.stroke();
}

function draw() {
  const all = panes(), mode = currentMode();
  if (view.fits && all.length > 0) {
    Object.assign(view, {zoom: fittingZoom(all[0]), x: shown.width / 2, y: shown.height / 2});
  }
  stage.width = stage.clientWidth * devicePixelRatio;
  stage.height = stage.clientHeight * devicePixelRatio;
  const context = stage.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  for (const pane of all) drawPane(context, pane);
  if (mode === "slider") drawDivider(context);

  for (const each of modes) {
    $("mode-" + each).setAttribute("aria-pressed", each === mode);
    $("mode-" + each).disabled = !isAvailable(each);
  }
  $("zoom-worst").disabled = !shown.worst;
  $("zoom").value = Math.round(100 * view.zoom) + "%";
  $("stops").value = ($("exposure").value > 0 ? "+" : "") + $("exposure").value;
  $("scale").value = shown.errors ? short(errorScale(), 2) : "";
}

function showValues(x, y) {
  const [image, reference] = [shown.image?.valuesAt(x, y), shown.reference?.valuesAt(x, y)];
  const errors = shown.errors?.valuesAt(x, y);
  const digits = shown.image?.isRounded || shown.reference?.isRounded ? 3 : 7;
  $("value-at").value = image || reference ? `${x},${y}` : "-";
  $("value-image").value = image?.map(value => short(value, digits)).join(" ") ?? "-";
  $("value-reference").value = reference?.map(value => short(value, digits)).join(" ") ?? "-";
  $("value-errors").value = errors ? "\u2248" + short(errors[0], 2) : "-";
}

// The point of the picture under the pointer.
function pointAt({offsetX, offsetY}) {
  const all = panes();
  const pane = all.findLast(each => offsetX >= each.left && offsetY >= each.top) ?? all[0];
  const [left, top] = pane ? originOf(pane) : [0, 0];
  return [(offsetX - left) / view.zoom, (offsetY - top) / view.zoom];
}

function change(settings) {
  Object.assign(view, settings);
  draw();
}

function zoomBy(factor, [x, y] = [view.x, view.y]) {
  const zoom = Math.min(Math.max(view.zoom * factor, 1 / 64), 256), kept = view.zoom / zoom;
  change({zoom, x: x + (view.x - x) * kept, y: y + (view.y - y) * kept, fits: false});
}

function zoomToWorst() {
  if (!shown.worst) return;
  const across = currentMode() === "slider" ? 1.1 : 0.5;  // clear of the divider
  change({zoom: 72, split: 0.5, x: shown.worst[0] + across, y: shown.worst[1] + 0.5,
          fits: false});
  showValues(...shown.worst);
}

const flip = () => change({flipped: view.mode === "flip" && !view.flipped, mode: "flip"});

// `next` has the rasters by role, and perhaps a `worst` pixel and a rectangle of `change`.
function present(next) {
  const pictures = [next.image, next.reference].filter(Boolean);
  shown = {...next,
           width: Math.max(1, ...pictures.map(picture => picture.width)),
           height: Math.max(1, ...pictures.map(picture => picture.height)),
           scale: Number(document.body.dataset.mapScale) || (next.errors?.typicalScale() ?? 1)};
  const step = pictures[0]?.step;
  $("notice").textContent =
    !step ? "The report has no pictures of this image."
    : step > 1 ? `Scaled to 1/${step} to keep the report small: values are means, and errors the ` +
                 "largest. A larger --report-size, or fewer images, shows more."
    : pictures.some(picture => picture.isRounded)
      ? "Values are rounded to three digits to keep the report small. The errors are those of the files."
      : "";
  showValues(-1, -1);
  change({fits: true});
}

let drag;
const isOnDivider = event =>
  currentMode() === "slider" && Math.abs(event.offsetX - view.split * stage.clientWidth) < 16;
stage.onpointerdown = event => {
  drag = {event, x: view.x, y: view.y,
          slides: isOnDivider(event) || currentMode() === "slider" && view.fits};
  stage.setPointerCapture(event.pointerId);
};
stage.onpointermove = event => {
  stage.style.cursor = isOnDivider(event) ? "ew-resize" : "";
  if (drag?.slides) {
    change({split: Math.min(Math.max(event.offsetX / stage.clientWidth, 0), 1)});
  } else if (drag) {
    const dx = event.offsetX - drag.event.offsetX, dy = event.offsetY - drag.event.offsetY;
    drag.hasMoved ||= Math.hypot(dx, dy) > 3;
    if (drag.hasMoved) change({x: drag.x - dx / view.zoom, y: drag.y - dy / view.zoom, fits: false});
  }
  showValues(...pointAt(event).map(Math.floor));
};
stage.onpointerup = () => {
  if (drag && !drag.hasMoved && currentMode() === "flip") flip();
};
stage.onlostpointercapture = () => drag = undefined;
stage.addEventListener("wheel", event => {
  event.preventDefault();
  zoomBy(2 ** (-event.deltaY / (event.deltaMode ? 8 : 240)), pointAt(event));
}, {passive: false});

for (const mode of modes) $("mode-" + mode).onclick = mode === "flip" ? flip : () => change({mode});
$("zoom-fit").onclick = () => change({fits: true});
$("zoom-actual").onclick = () => zoomBy(1 / view.zoom);
$("zoom-worst").onclick = zoomToWorst;
$("exposure").oninput = $("gain").oninput = draw;
$("legend").style.background = `linear-gradient(90deg, ${palette.map(color => `rgb(${color})`)})`;
new ResizeObserver(draw).observe(stage);
