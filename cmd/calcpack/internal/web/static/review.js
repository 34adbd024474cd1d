// Dropping PDFs anywhere on the page fills in the form and sends it. Of two, the older file is the earlier revision.
const form = document.getElementById("drop");

addEventListener("dragover", (event) => {
  event.preventDefault();
  form.classList.add("over");
});
addEventListener("dragleave", () => form.classList.remove("over"));
addEventListener("drop", (event) => {
  event.preventDefault();
  form.classList.remove("over");
  const dropped = [...event.dataTransfer.files].sort((a, b) => a.lastModified - b.lastModified);
  [dropped.slice(0, 1), dropped.slice(1)].forEach((files, i) => {
    const list = new DataTransfer();
    for (const file of files) list.items.add(file);
    form.elements[i].files = list.files;
  });
  form.requestSubmit();
});
