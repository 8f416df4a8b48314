// Conveniences only: every page also works without this script.
"use strict";

for (const zone of document.querySelectorAll("form.drop")) {
  const input = zone.querySelector("input[name=file]");
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    const isForAnotherInput = event.target.type === "file" && event.target !== input;
    if (isForAnotherInput || !event.dataTransfer.files.length) return;
    event.preventDefault();
    input.files = event.dataTransfer.files;
    zone.requestSubmit();
  });
}

// The answer is put into the page, so that the chosen files stay chosen for the next try.
for (const form of document.querySelectorAll("form[data-in-place]")) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const result = document.getElementById("result");
    const progress = form.querySelector("[role=status]");
    progress.textContent = "Working…";
    try {
      const address = event.submitter?.getAttribute("formaction") ?? form.action;
      const response = await fetch(address, { method: "POST", body: new FormData(form) });
      const attachment = /filename="(.*)"/.exec(response.headers.get("Content-Disposition") ?? "");
      if (attachment) {
        const link = document.createElement("a");
        link.href = URL.createObjectURL(await response.blob());
        link.download = attachment[1];
        link.click();
        progress.textContent = `Saved ${attachment[1]}.`;
        return;
      }
      const answer = new DOMParser().parseFromString(await response.text(), "text/html");
      result.replaceChildren(...answer.getElementById("result").childNodes);
      if (form.elements.text && form.elements.protocol.value && answer.querySelector("textarea")) {
        form.elements.text.value = answer.querySelector("textarea").value;
        form.elements.protocol.value = "";
      }
      progress.textContent = "";
      result.focus();
    } catch {
      progress.textContent = "No answer. If a file has changed since you chose it, choose it again.";
    }
  });
}
