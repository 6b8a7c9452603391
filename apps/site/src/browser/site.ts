// What every page does. The guides can be read without it.
import { element } from "./dom.js";
import { startSearch } from "./search.js";

startSearch();

// The clipboard exists only on secure pages.
for (const block of navigator.clipboard ? document.querySelectorAll(".code") : []) {
  const button = element("button", { type: "button", className: "copy", ariaLive: "polite" }, "Copy");
  button.onclick = async () => {
    const copying = navigator.clipboard.writeText(block.querySelector("code")?.textContent ?? "");
    button.textContent = await copying.then(
      () => "Copied",
      () => "Not allowed",
    );
    setTimeout(() => (button.textContent = "Copy"), 1500);
  };
  block.append(button);
}

const pages = document.querySelector<HTMLDetailsElement>(".sidebar details");
if (pages) {
  const wide = matchMedia("(min-width: 56rem)");
  wide.onchange = () => (pages.open = wide.matches);
  pages.open = wide.matches;
}
