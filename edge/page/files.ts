// Files from the user: chosen in a dialog, or dropped anywhere on the page.

export function onFilesChosen(input: HTMLInputElement, take: (files: File[]) => void): void {
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // Otherwise choosing the same file again, after mending it, would raise no event.
    input.value = "";
    if (files.length > 0) take(files);
  });
}

/** The files in a folder and in the folders below it, but for hidden ones such as .DS_Store. */
async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) break;
    entries.push(...batch.filter(({ name }) => !name.startsWith(".")));
  }
  const files = entries.map((entry) =>
    entry.isDirectory
      ? filesIn(entry as FileSystemDirectoryEntry)
      : new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
  );
  return (await Promise.all(files)).flat();
}

async function filesOf({ items }: DataTransfer): Promise<File[]> {
  // The items are emptied when the event ends, so all are taken before anything is awaited.
  const files = [...items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesIn(entry as FileSystemDirectoryEntry) : (item.getAsFile() ?? []);
  });
  return (await Promise.all(files)).flat();
}

export function onFilesDropped(
  take: (files: File[], target: EventTarget | null) => void,
  fail: (error: unknown) => void,
): void {
  const show = (isDragging: boolean): boolean => document.body.classList.toggle("dragging", isDragging);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    show(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget === null && show(false));
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    show(false);
    const { target } = event;
    filesOf(event.dataTransfer)
      .then((files) => take(files, target))
      .catch(fail);
  });
}
