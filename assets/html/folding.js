"use strict";
for (const conclusion of document.querySelectorAll("button.conclusion")) {
  conclusion.addEventListener("click", () => {
    const isOpen = conclusion.getAttribute("aria-expanded") === "true";
    conclusion.setAttribute("aria-expanded", String(!isOpen));
    conclusion.parentElement?.classList.toggle("folded", isOpen);
  });
}
