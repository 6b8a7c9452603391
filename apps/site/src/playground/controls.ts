import { element } from "../browser/dom.js";
import type { Control } from "./form.js";

type Change = (text: string) => void;
type Of<Type> = Extract<Control, { type: Type }>;

const LOG_STOPS = 40;

function rangeControl({ name, label, value, min, max, step, isLogarithmic }: Of<"range">, change: Change) {
  const atStop = (stop: number) => Number((min * (max / min) ** (stop / LOG_STOPS)).toPrecision(2));
  const stops = isLogarithmic
    ? [...new Set(Array.from({ length: LOG_STOPS + 1 }, (_, stop) => step * Math.round(atStop(stop) / step)))]
    : undefined;
  const limits = { min: `${min}`, max: `${max}` };
  const box = element("input", {
    type: "number",
    id: name,
    required: true,
    ...limits,
    step: "any",
    value: `${value}`,
  });
  const slider = element("input", {
    type: "range",
    ariaLabel: label,
    ...(stops ? { min: "0", max: `${stops.length - 1}` } : { ...limits, step: `${step}` }),
  });
  function placeSlider() {
    slider.value = `${stops?.findLastIndex((stop) => stop <= box.valueAsNumber) ?? box.value}`;
    slider.ariaValueText = box.value;
  }
  placeSlider();
  slider.oninput = () => {
    box.value = slider.ariaValueText = `${stops?.[slider.valueAsNumber] ?? slider.value}`;
    change(box.value);
  };
  box.onchange = () => {
    if (!box.reportValidity()) return;
    placeSlider();
    change(box.value);
  };
  return element("div", { className: "range" }, element("label", { htmlFor: name }, label), box, slider);
}

const checkbox = (label: string, properties: Partial<HTMLInputElement>) =>
  element("label", { className: "check" }, element("input", { type: "checkbox", ...properties }), label);

function severalControl({ label, options, value }: Of<"several">, change: Change) {
  const boxes = options.map((option) => checkbox(option, { value: option, checked: value.includes(option) }));
  const group = element("fieldset", {}, element("legend", {}, label), ...boxes);
  group.onchange = () =>
    change([...group.querySelectorAll<HTMLInputElement>(":checked")].map((box) => box.value).join(","));
  return group;
}

/** The inputs of one control. `change` gets its new value as the URL holds it. */
export function controlElement(control: Control, change: Change, upload: (file: File) => void): HTMLElement {
  const { name: id, label, hint } = control;
  const onchange = ({ target }: Event) => change((target as HTMLInputElement).value);
  const labelled = (input: HTMLElement, className = "") =>
    element(
      "div",
      { className },
      element("label", { htmlFor: id }, label),
      input,
      hint ? element("small", {}, hint) : "",
    );
  switch (control.type) {
    case "note":
      return element("code", {}, label);
    case "range":
      return rangeControl(control, change);
    case "several":
      return severalControl(control, change);
    case "check":
      return checkbox(label, {
        id,
        checked: control.value,
        onchange: ({ target }) => change(`${(target as HTMLInputElement).checked}`),
      });
    case "choice":
      return labelled(
        element(
          "select",
          { id, onchange },
          ...control.options.map((value) =>
            element("option", { value, selected: value === control.value }, value),
          ),
        ),
      );
    case "text":
      return labelled(
        element("input", { type: "text", id, value: control.value, spellcheck: false, onchange }),
      );
    case "file": {
      const input = element("input", { type: "file", id });
      input.onchange = () => input.files?.[0] && upload(input.files[0]);
      return labelled(input, "drop");
    }
  }
}
