// Hands a chosen or dropped file to the Open dialog's callback.

/** @type {(file: File | undefined) => Promise<void>} */
async function take(file) {
  if (!file) return;
  const { set_props } = window.dash_clientside;
  const isSmall = file.size <= window.dash_component_api.getLayout("open-file").props["data-most-bytes"];
  set_props("export-modal", { opened: false });
  set_props("open-modal", { opened: true });
  set_props("open-summary", { children: `Reading ${file.name}…` });
  const reader = new FileReader();
  if (isSmall) await new Promise((onloadend) => Object.assign(reader, { onloadend }).readAsDataURL(file));
  if (reader.error) set_props("open-summary", { children: "The browser could not read it. Choose it again." });
  else set_props("chosen-file", { data: { name: file.name, size: file.size, content: reader.result, chosen: Date.now() } });
}

export function startFiles() {
  const chooser = Object.assign(document.createElement("input"), { type: "file", id: "file-chooser", hidden: true });
  document.body.append(chooser);
  // Emptying it lets the same file be chosen again, after it has been mended.
  chooser.addEventListener("change", () => take(chooser.files?.[0]).then(() => (chooser.value = "")));
  addEventListener("click", ({ target }) => target instanceof Element && target.id === "open-file" && chooser.click());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    take(event.dataTransfer?.files[0]);
  });
}
