// The playground's page: it keeps the URL, the controls and the result in step.
import { MAX_INPUT_BYTES } from "@shadowfield/io/parts";
import { element, find, siteUrl } from "../browser/dom.js";
import "../browser/site.js";
import { computer } from "./computer.js";
import { controlElement } from "./controls.js";
import { Form } from "./form.js";
import { handleLayer } from "./handles.js";
import type { Upload } from "./messages.js";
import { showResult } from "./show.js";
import { viewIn, VIEWS } from "./views.js";
import { boundSettings, MOST_SENSORS, SIDE_M } from "./views/bound.js";

/** Narrower figures are scaled down from this, since their margins would leave no room. */
const LEAST_FIGURE_WIDTH = 440;
/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 150;

let query = new URLSearchParams(location.search);
let upload: Promise<Upload | undefined> | undefined;
let addressTimer: ReturnType<typeof setTimeout> | undefined;

const handles = handleLayer(setPoints);
const compute = computer(
  (result) => {
    showResult(result);
    if (result.ellipse !== undefined) handles.cover(find(".figure"), result.ellipse);
  },
  () => (find("#result").ariaBusy = "false"),
);

const address = () => `?${query}`.replaceAll("%2C", ",");

async function loadSample(): Promise<Upload | undefined> {
  const response = await fetch(siteUrl("docs/examples/drive.csv")).catch(() => null);
  return response?.ok
    ? { name: "drive.csv", bytes: new Uint8Array(await response.arrayBuffer()) }
    : undefined;
}

/** In step with the breakpoints of playground.css. */
function figureWidths() {
  const room = find("#result").clientWidth || innerWidth;
  const half = matchMedia("(width < 70rem)").matches ? Math.min(576, room) : room / 2;
  const usable = (width: number) => Math.max(LEAST_FIGURE_WIDTH, Math.round(width));
  return { half: usable(half), whole: usable(Math.min(600, room)) };
}

function boundPoints() {
  const { emitter, sensors } = boundSettings(new Form(query));
  return emitter?.length === 1 && sensors ? [...emitter, ...sensors] : [];
}

async function update() {
  find("#result").ariaBusy = "true";
  if (viewIn(query) === "bound") handles.setPoints(boundPoints());
  const wanted = () => (viewIn(query) === "fit" ? (upload ??= loadSample()) : undefined);
  const reading = wanted();
  const file = await reading;
  // A file that was chosen meanwhile may have been read sooner.
  if (reading === wanted()) compute({ query: `${query}`, widths: figureWidths(), upload: file });
}

function change(name: string, text: string) {
  // Another kind has other parameters, or the same ones with other limits.
  if (name === "kind") query = new URLSearchParams({ view: "model" });
  query.set(name, text);
  if (name === "kind") showControls();
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", address()), ADDRESS_DELAY_MS);
  void update();
}

function setText(name: string, text: string) {
  find<HTMLInputElement>(`#${name}`).value = text;
  change(name, text);
}

function setPoints([emitter, ...sensors]: readonly (readonly number[])[]) {
  query.set("emitter", (find<HTMLInputElement>("#emitter").value = `${emitter}`));
  setText("sensors", sensors.join(" "));
}

function chooseFile(file: File) {
  if (file.size > MAX_INPUT_BYTES)
    return showResult({
      headline: "This input cannot be used",
      tone: "bad",
      text: `${file.name} is over ${MAX_INPUT_BYTES / 1e6} MB.`,
    });
  upload = file.arrayBuffer().then(
    (buffer) => ({ name: file.name, bytes: new Uint8Array(buffer) }),
    () => undefined,
  );
  // The sample's transmitter would give a wrong fit without a word.
  setText("transmitter", query.get("transmitter") ?? "");
}

function sensorButtons() {
  const add = () => {
    const points = boundPoints();
    // A golden angle apart, so that no new sensor hides another.
    const angle = 2.4 * points.length;
    const place = [Math.cos(angle), Math.sin(angle)].map((x) => Math.round(SIDE_M * (0.5 + 0.3 * x)));
    if (points.length > 0 && points.length <= MOST_SENSORS) setPoints([...points, place]);
  };
  const remove = () => boundPoints().length > 2 && setPoints(boundPoints().slice(0, -1));
  return element(
    "div",
    { className: "actions" },
    element("button", { type: "button", onclick: add }, "Add a sensor"),
    element("button", { type: "button", onclick: remove }, "Remove one"),
  );
}

function showControls() {
  const [view, form, focused] = [viewIn(query), new Form(query), document.activeElement?.id];
  VIEWS[view].settings(form);
  find("#controls").replaceChildren(
    ...form.controls.map((control) =>
      controlElement(control, (text) => change(control.name, text), chooseFile),
    ),
    view === "bound" ? sensorButtons() : "",
    element("button", { type: "button", id: "reset", onclick: reset }, "Reset"),
  );
  if (focused) document.getElementById(focused)?.focus();
}

function showView() {
  clearTimeout(addressTimer);
  query = new URLSearchParams(location.search);
  const view = viewIn(query);
  const { title, intro, guide, tab } = VIEWS[view];
  query.set("view", view);
  for (const link of find("#views").children) link.ariaCurrent = link.textContent === tab ? "page" : null;
  document.title = `${tab} · Playground · shadowfield`;
  find("#title").textContent = title;
  find("#intro").replaceChildren(
    `${intro} `,
    element("a", { href: siteUrl(`docs/${guide}.html`) }, "Read the guide"),
    ".",
  );
  showControls();
  showResult();
  void update();
}

function open(view: string) {
  history.replaceState(null, "", address());
  history.pushState(null, "", `?view=${view}`);
  showView();
}

function reset() {
  upload = undefined;
  open(viewIn(query));
}

for (const [view, { tab }] of Object.entries(VIEWS)) {
  const link = find("#views").appendChild(element("a", { href: `?view=${view}` }, tab));
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    open(view);
  };
}
find("#controls").onsubmit = (event) => event.preventDefault();

// A file may be dropped anywhere, on any view.
ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
ondragleave = () => document.body.classList.remove("dragging");
ondrop = (event) => {
  document.body.classList.remove("dragging");
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  if (viewIn(query) !== "fit") open("fit");
  chooseFile(file);
};
onpopstate = () => location.search !== address() && showView();
showView();
