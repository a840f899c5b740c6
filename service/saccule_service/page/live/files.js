// Chosen or dropped files as {path, file}. The path keeps the folders, which name the variants.

export function chosenFiles({ files }) {
  return [...files].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
}

/** Call it during the event, since the browser then empties its `dataTransfer`. */
export async function droppedFiles({ items }) {
  const found = [...items]
    .filter(({ kind }) => kind === "file")
    .map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? filesUnder(entry) : chosenFiles({ files: [item.getAsFile()] });
    });
  return (await Promise.all(found)).flat();
}

async function filesUnder(entry) {
  if (entry.isFile) {
    return [{ path: entry.fullPath.slice(1), file: await new Promise((...ends) => entry.file(...ends)) }];
  }
  const [reader, entries] = [entry.createReader(), []];
  for (let more; (more = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    entries.push(...more);
  }
  return (await Promise.all(entries.map(filesUnder))).flat();
}
