"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const byLink = (link) => document.getElementById(link.slice(1));
const lineNumber = (link) => Number(link.split("-")[1]);

// Gives the class to these elements and takes it from all others.
function markOnly(name, elements) {
  for (const element of all(`.${name}`)) element.classList.remove(name);
  for (const element of elements) element.classList.add(name);
}

function showTab(section) {
  markOnly("shown", [section, document.querySelector(`nav a[href="#${section.id}"]`)]);
}

function showLines(first, count) {
  markOnly("open-file", [first.closest(".file")]);
  const lines = [];
  for (let line = first; line && lines.length < count; line = line.nextElementSibling) {
    lines.push(line);
  }
  markOnly("lit", lines);
}

function scrollSourceTo(line) {
  const pane = line.parentElement;
  const offset = line.offsetTop - pane.scrollTop;
  if (offset < 0 || offset > pane.clientHeight * 0.7) {
    pane.scrollTop = line.offsetTop - pane.clientHeight / 4;
  }
}

// Makes an item of the report the current one, and shows its part of the source.
function select(item) {
  markOnly("current", [item]);
  const { line, end } = item.dataset;
  const first = line && byLink(line);
  if (!first) return;
  showLines(first, end ? end - lineNumber(line) + 1 : 1);
  scrollSourceTo(first);
}

function reveal(item) {
  showTab(item.closest("section"));
  for (let fold = item.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  item.querySelector(":scope > details")?.setAttribute("open", "");
  if (!item.offsetParent) filter("");
  select(item);
  (item.querySelector(".row") ?? item).scrollIntoView({ block: "center" });
}

function follow(link) {
  const target = byLink(link);
  if (target?.matches("section")) {
    showTab(target);
    document.getElementById("panels").scrollTop = 0;
  } else if (target?.matches(".lines > div")) {
    showLines(target, 1);
    scrollSourceTo(target);
  } else if (target?.closest("section")) {
    reveal(target);
  }
}

function filter(status) {
  document.body.dataset.filter = status;
  for (const button of all("#filter button")) {
    button.setAttribute("aria-pressed", button.dataset.status === status);
  }
  if (status === "failed" || status === "omitted" || status === "unchecked") {
    for (const fold of all(`.has-${status} > details`)) fold.open = true;
  }
}

// Steps come parents first, so the last one around a line is the innermost.
function stepAround(line) {
  const number = lineNumber(line.id);
  const steps = all(`.step[data-line^="#${line.id.split("-")[0]}-"]`);
  return steps.findLast(({ dataset }) => lineNumber(dataset.line) <= number && number <= dataset.end);
}

document.addEventListener("click", (event) => {
  const hit = (selector) => event.target.closest(selector);
  if (hit("a[href]")) {
    event.preventDefault();
    const link = hit("a").getAttribute("href");
    if (link !== location.hash) history.pushState(null, "", link);
    follow(link);
  } else if (hit("#filter button")) {
    filter(hit("button").dataset.status);
  } else if (hit(".tools button")) {
    for (const fold of all("details")) fold.open = hit("button").id === "unfold";
  } else if (hit("[data-line]")) {
    select(hit("[data-line]"));
  } else if (hit(".lines > div") && getSelection().isCollapsed) {
    const step = stepAround(hit(".lines > div"));
    if (step) reveal(step);
  }
});

document.addEventListener("keyup", (event) => {
  if (event.key === "Tab" && event.target.matches(".row")) select(event.target.closest(".step"));
});

addEventListener("popstate", () => follow(location.hash || "#theorems"));

document.body.classList.add("scripted");
markOnly("open-file", all(".file").slice(0, 1));
follow("#theorems");
follow(location.hash);
