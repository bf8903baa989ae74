"use strict";
// Builds the grid from the data that grid.go describes. Text is only ever set as text.
const data = JSON.parse(document.getElementById("data").textContent);
const main = document.getElementById("text");
const string = (i) => data.strings[i];
const regionCount = data.regions.length - 1;
const hues = [212, 150, 285, 350, 185, 75, 250, 320];

function element(parent, tag, className, text) {
  const e = document.createElement(tag);
  if (className) e.className = className;
  if (text !== undefined) e.textContent = text;
  parent.append(e);
  return e;
}

const sources = data.sources.map((s, n) => {
  const count = s.cells.length / 2;
  const source = { ...s, shown: true, hue: hues[n % hues.length], first: new Int32Array(count), end: new Int32Array(count) };
  source.firstCell = new Int32Array(regionCount + 1).fill(count); // by region
  for (let i = 0, term = 0, region = 0; i < count; i++) {
    source.first[i] = term += s.cells[2 * i];
    while (region < regionCount && data.regions[region] <= term) source.firstCell[region++] = i;
    source.end[i] = term += s.cells[2 * i + 1];
  }
  source.form = source.features.find((f) => f.name === "form");
  return source;
});

function valueOf(feature, cell) {
  if (!feature.byCell) {
    feature.byCell = new Map();
    for (let i = 0, at = -1; i < feature.values.length; i += 2) feature.byCell.set((at += feature.values[i] + 1), feature.values[i + 1]);
  }
  return string(feature.byCell.get(cell));
}

// A region is a conflict if two of the sources shown have tokens in it, and not the same.
function isConflict(region) {
  let one;
  for (const s of sources) {
    const from = s.firstCell[region], to = s.firstCell[region + 1];
    if (!s.shown || from === to) continue;
    one ??= { s, from, to };
    if (to - from !== one.to - one.from) return true;
    for (let i = 0; i < to - from; i++) {
      if (s.first[from + i] !== one.s.first[one.from + i] || s.end[from + i] !== one.s.end[one.from + i]) return true;
    }
  }
  return false;
}

let rows = [], conflicts = [], current = -1;

function visible(text) {
  return text === "" ? "∅" : text.trim() === "" ? "␣" : text.replace(/\s/g, " ");
}

function shortened(tag) {
  const letters = [...tag.replace(/\s/g, " ")];
  return letters.length > 16 ? letters.slice(0, 15).join("") + "…" : letters.join("");
}

function textOf(first, end) {
  let text = "";
  for (let t = first; t < end; t++) text += string(data.terms[t]) + (t + 1 < end ? string(data.gaps[t]) : "");
  return text;
}

function buildRegion(parent, region) {
  const first = data.regions[region], end = data.regions[region + 1];
  const box = element(parent, "div", isConflict(region) ? "region conflict" : "region");
  box.id = "r" + region;
  if (/\p{L}/u.test(textOf(first, end))) box.dir = "auto"; // a word keeps its own direction in a line of the other
  box.style.gridTemplateRows = `repeat(${rows.length + 1}, var(--row))`;
  const put = (className, text, row, from, to) => {
    const e = element(box, "span", className, text);
    e.style.gridArea = `${row} / ${from - first + 1} / auto / ${to - first + 1}`;
    return e;
  };
  for (let t = first; t < end; t++) put("term", visible(string(data.terms[t])), 1, t, t + 1);
  rows.forEach(({ source, feature }, row) => {
    for (let cell = source.firstCell[region]; cell < source.firstCell[region + 1]; cell++) {
      const from = source.first[cell], to = source.end[cell];
      const text = feature ? valueOf(feature, cell) ?? "" : (source.form && valueOf(source.form, cell)) ?? textOf(from, to);
      const e = put(feature ? "tag" : "token", feature ? shortened(text) : visible(text), row + 2, from, to);
      e.style.setProperty("--hue", source.hue);
      e.title = `${source.label}${feature ? ":" + feature.name : ""} ${text}`;
    }
  });
  const skipped = string(data.gaps[end - 1]).trim();
  if (skipped) element(parent, "bdi", "skipped", skipped).title = "No source has a token here";
}

// All lines of a block are equally high, so a column of repeated labels lines up with them.
const labeller = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const labels = target.parentNode?.querySelector(".labels");
    const line = target.firstChild;
    if (!labels || !line) continue;
    const lines = Math.round(target.clientHeight / (line.offsetHeight + parseFloat(getComputedStyle(line).marginBottom)));
    labels.replaceChildren();
    for (let i = 0; i < lines; i++) {
      const stack = element(labels, "div");
      element(stack, "span", "", "terms");
      for (const { source, feature } of rows) {
        element(stack, "span", feature ? "" : "own", feature ? feature.name : source.label).style.setProperty("--hue", source.hue);
      }
    }
  }
});

const blocks = data.blocks.map((b, i) => {
  const node = element(main, "div", "block");
  node.dir = b.rtl ? "rtl" : "ltr";
  return (node.block = { node, first: b.first, end: data.blocks[i + 1]?.first ?? regionCount, built: false });
});

function build(block) {
  if (block.built) return;
  block.built = true;
  block.node.style.height = "";
  element(block.node, "div", "labels").setAttribute("aria-hidden", "true");
  const regions = element(block.node, "div", "regions");
  for (let r = block.first; r < block.end; r++) buildRegion(regions, r);
  labeller.observe(regions);
}

const nearby = new IntersectionObserver((entries) => entries.forEach((e) => e.isIntersecting && build(e.target.block)), { rootMargin: "1200px" });

function blockOf(region) {
  return blocks.findLast((b) => b.first <= region);
}

function showStatus() {
  const n = conflicts.length, at = conflicts.indexOf(current);
  document.getElementById("status").textContent = at >= 0 ? `${at + 1} of ${n}` : `${n} conflict${n === 1 ? "" : "s"}`;
  for (const id of ["next", "previous"]) document.getElementById(id).disabled = n === 0;
}

// refresh starts over after a layer was switched, and keeps the reader's place.
function refresh() {
  const top = blocks.find((b) => b.node.getBoundingClientRect().bottom > 100), offset = top?.node.getBoundingClientRect().top;
  rows = sources.filter((s) => s.shown).flatMap((source) => [{ source }, ...source.features.filter((f) => f.shown).map((feature) => ({ source, feature }))]);
  conflicts = [];
  for (let r = 0; r < regionCount; r++) if (isConflict(r)) conflicts.push(r);
  const perLine = Math.max(2, (main.clientWidth - 160) / 75), lineHeight = 24 * (rows.length + 1) + 22;
  labeller.disconnect();
  nearby.disconnect();
  for (const b of blocks) {
    b.built = false;
    b.node.replaceChildren();
    b.node.style.height = Math.ceil((b.end - b.first) / perLine) * lineHeight + 22 + "px";
    nearby.observe(b.node);
  }
  // A short text is built whole, so that the browser can search and print it.
  blocks.filter((b) => b === top || regionCount * rows.length < 8000).forEach(build);
  if (top && scrollY > 0) scrollBy(0, top.node.getBoundingClientRect().top - offset);
  showStatus();
}

function jump(step) {
  if (conflicts.length === 0) return;
  document.querySelector(".current")?.classList.remove("current");
  current = step > 0 ? conflicts.find((r) => r > current) ?? conflicts[0] : conflicts.findLast((r) => r < current) ?? conflicts.at(-1);
  const at = blocks.indexOf(blockOf(current));
  blocks.slice(Math.max(0, at - 3), at + 2).forEach(build); // those above must not grow after the jump
  const box = document.getElementById("r" + current);
  box.classList.add("current");
  box.scrollIntoView({ block: "center", inline: "nearest" });
  showStatus();
}

function addSwitch(parent, name, layer) {
  const label = element(parent, "label");
  const box = element(label, "input");
  box.type = "checkbox";
  box.checked = layer.shown;
  box.onchange = () => {
    layer.shown = box.checked;
    refresh();
  };
  element(label, "bdi", "", name);
}

for (const source of sources) {
  const group = element(document.getElementById("layers"), "div", "source");
  group.style.setProperty("--hue", source.hue);
  addSwitch(group, source.label, source);
  const features = source.features.filter((f) => f !== source.form);
  const few = features.length <= 3 ? features.length : 2;
  features.slice(0, few).forEach((f) => addSwitch(group, f.name, f));
  if (features.length > few) {
    const more = element(group, "details");
    element(more, "summary", "", `${features.length - few} more`);
    const list = element(more, "div");
    features.slice(few).forEach((f) => addSwitch(list, f.name, f));
  }
}
document.getElementById("next").onclick = () => jump(1);
document.getElementById("previous").onclick = () => jump(-1);
addEventListener("keydown", (e) => {
  if (!e.ctrlKey && !e.metaKey && !e.altKey && (e.key === "n" || e.key === "p")) jump(e.key === "n" ? 1 : -1);
});
refresh();
