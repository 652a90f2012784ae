// The list of images: thumbnails, filters, the selection and the keys.

const rows = [...$("rows").children];
const textOf = (row, part) => row.querySelector("." + part).textContent;
let selected;

async function select(row) {
  if (!row) return;
  selected?.removeAttribute("aria-current");
  selected = row;
  row.setAttribute("aria-current", true);
  row.scrollIntoView({block: "nearest"});
  stage.setAttribute("aria-busy", true);
  const [image, reference] =
    await Promise.all([loadPicture(row, ".image"), loadPicture(row, ".reference")]);
  const errors = await loadErrors(row, image);
  if (selected !== row) return;

  for (const part of ["name", "verdict", "headline"]) $(part).textContent = textOf(row, part);
  $("title").className = row.className;
  $("measures").replaceChildren(...row.querySelector("dl").cloneNode(true).children);
  const numbers = list => list?.split(",").map(Number);
  present({image, reference, errors,
           worst: numbers(row.dataset.worst), change: numbers(row.dataset.change)});
  stage.setAttribute("aria-busy", false);
}

function selectNext(direction) {
  const visible = rows.filter(row => !row.hidden);
  select(visible[visible.indexOf(selected) + direction]);
}

function filterRows() {
  const wanted = $("search").value.toLowerCase();
  for (const row of rows) {
    const text = `${textOf(row, "name")} ${textOf(row, "verdict")}`.toLowerCase();
    row.hidden = !text.includes(wanted) || $("only-failed").checked && row.matches(".passed");
  }
  if (selected?.hidden) select(rows.find(row => !row.hidden));
}

async function addThumbnail(row) {
  const picture = await loadPicture(row, ".image, .reference");
  if (!picture) return;
  const canvas = document.createElement("canvas");
  const scale = 112 / Math.max(picture.width, picture.height);
  canvas.width = Math.ceil(picture.width * scale);
  canvas.height = Math.ceil(picture.height * scale);
  const context = canvas.getContext("2d");
  context.imageSmoothingQuality = "high";
  context.drawImage(picture.canvas(0), 0, 0, canvas.width, canvas.height);
  row.append(canvas);
}

// Only rows that come into sight are unpacked, and one at a time.
let thumbnails = select(rows[0]);
const watcher = new IntersectionObserver(entries => {
  for (const {target} of entries.filter(entry => entry.isIntersecting)) {
    watcher.unobserve(target);
    thumbnails = thumbnails.finally(() => addThumbnail(target));
  }
});
for (const row of rows) {
  watcher.observe(row);
  row.onclick = () => select(row);
}
$("search").oninput = $("only-failed").onchange = filterRows;

const keys = {
  ArrowDown: () => selectNext(1), ArrowUp: () => selectNext(-1),
  "+": () => zoomBy(2), "=": () => zoomBy(2), "-": () => zoomBy(0.5),
  0: () => change({fits: true}), f: flip, F: flip, w: zoomToWorst, W: zoomToWorst,
  ...Object.fromEntries(modes.map((mode, i) => [i + 1, () => $("mode-" + mode).click()])),
};
document.onkeydown = event => {
  const isTyping = event.target === $("search") && event.key.length === 1;
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
};
