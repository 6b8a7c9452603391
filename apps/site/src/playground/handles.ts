// The emitter and the sensors, as buttons over the map of the bound.
import type { Ellipse } from "@shadowfield/localization";
import { element } from "../browser/dom.js";
import { SIDE_M } from "./views/bound.js";

type Point = readonly [x: number, y: number];

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const percent = (share: number) => `${100 * share}%`;
const placeOf = ([x, y]: Point) => ({ left: percent(x / SIDE_M), top: percent(1 - y / SIDE_M) });
const onMap = (x: number) => Math.max(0, Math.min(SIDE_M, Math.round(x)));

/** @param onMove - Gets all the points, the emitter first. */
export function handleLayer(onMove: (points: readonly Point[]) => void) {
  const outline = element("div");
  const layer = element("div", { className: "handles" }, element("div", { className: "ellipse" }, outline));
  const buttons: HTMLButtonElement[] = [];
  let points: readonly Point[] = [];

  function addButton(i: number) {
    const button = element("button", { type: "button" }, i === 0 ? "E" : `${i}`);
    const moveTo = (x: number, y: number) => onMove(points.with(i, [onMap(x), onMap(y)]));
    button.onpointerdown = ({ pointerId }) => button.setPointerCapture(pointerId);
    button.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (!button.hasPointerCapture(pointerId)) return;
      const { left, bottom, width, height } = layer.getBoundingClientRect();
      moveTo((SIDE_M * (clientX - left)) / width, (SIDE_M * (bottom - clientY)) / height);
    };
    button.onkeydown = (event) => {
      if (!Object.hasOwn(ARROWS, event.key)) return;
      event.preventDefault();
      const [[x, y], [right, up], stepM] = [points[i], ARROWS[event.key], event.shiftKey ? 100 : 10];
      moveTo(x + stepM * right, y + stepM * up);
    };
    buttons.push(layer.appendChild(button));
  }

  return {
    /** Keeps the buttons that it has, and with them the focus and any drag. */
    setPoints(given: readonly Point[]) {
      points = given;
      for (const button of buttons.splice(points.length)) button.remove();
      for (const [i, point] of points.entries()) {
        if (!buttons[i]) addButton(i);
        Object.assign(buttons[i].style, placeOf(point));
        buttons[i].ariaLabel =
          `${i === 0 ? "Emitter" : `Sensor ${i}`} at ${point.join(", ")}. The arrow keys move it.`;
      }
      if (points.length > 0) Object.assign(outline.style, placeOf(points[0]));
    },

    /** Lays itself on the cells of a heat map, which are its first image. */
    cover(figure: Element, ellipse: Ellipse | null) {
      const [box, cells] = [figure.querySelector("svg")?.viewBox.baseVal, figure.querySelector("image")];
      if (!box || !cells) return;
      Object.assign(layer.style, {
        left: percent(cells.x.baseVal.value / box.width),
        top: percent(cells.y.baseVal.value / box.height),
        width: percent(cells.width.baseVal.value / box.width),
        height: percent(cells.height.baseVal.value / box.height),
      });
      outline.hidden = !ellipse;
      if (ellipse)
        Object.assign(outline.style, {
          width: percent((2 * ellipse.semiMajorM) / SIDE_M),
          height: percent((2 * ellipse.semiMinorM) / SIDE_M),
          rotate: `${-ellipse.angleDeg}deg`,
        });
      if (layer.parentElement !== figure) figure.append(layer);
    },
  };
}
