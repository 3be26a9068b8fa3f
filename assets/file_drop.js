// The browser's side of `widgets/file_drop.py`, which describes the messages.
// Files are sent in pieces, because the size of a websocket message is limited.

const PIECE_BYTES = 2 * 2 ** 20;

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

// Return every file in a dropped folder, at any depth. The browser lists a folder's entries in batches.
async function filesUnder(entry) {
  if (entry.isFile) return [await new Promise((resolve, reject) => entry.file(resolve, reject))];
  const reader = entry.createReader();
  const files = [];
  for (;;) {
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const child of entries) files.push(...(await filesUnder(child)));
  }
}

async function droppedFiles(transfer) {
  const files = [...transfer.files];
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (!entries.some((entry) => entry.isDirectory)) return files;
  return (await Promise.all(entries.map(filesUnder))).flat();
}

export function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, hidden: true });
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: model.label });
  const status = Object.assign(document.createElement("div"), { role: "status" });
  let answer = null;
  let queue = Promise.resolve();

  model.on("msg:custom", (message) => answer?.(message));
  // Send one batch and wait for the server's answer. Throw if it refuses the upload.
  async function send(pieces) {
    const { refusal } = await new Promise((resolve) => {
      answer = resolve;
      model.send_msg(pieces);
    });
    if (refusal) throw new Error(refusal);
  }

  async function upload(files) {
    const total = files.reduce((sum, file) => sum + file.size, 0);
    let [pieces, waiting, sent] = [[{ start: true }], 0, 0];
    for (const file of files) {
      pieces.push({ name: file.name, size: file.size });
      for (let start = 0; start < file.size; start += PIECE_BYTES) {
        const piece = file.slice(start, start + PIECE_BYTES);
        pieces.push({ data: await base64(piece) });
        waiting += piece.size;
        if (waiting >= PIECE_BYTES) {
          await send(pieces);
          [pieces, waiting, sent] = [[], 0, sent + waiting];
          status.textContent = `Sending: ${Math.round((100 * sent) / total)}%`;
        }
      }
    }
    await send([...pieces, { end: true }]);
    status.textContent = "";
  }

  // Uploads go one at a time, so that their pieces do not mix.
  function enqueue(files) {
    queue = queue.then(async () => upload(await files)).catch((error) => (status.textContent = error.message));
  }

  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    enqueue([...input.files]);
    input.value = "";
  });

  const target = model.page_wide ? document : button;
  target.addEventListener("dragover", (event) => {
    event.preventDefault();
    button.classList.add("over");
  });
  target.addEventListener("dragleave", () => button.classList.remove("over"));
  target.addEventListener("drop", (event) => {
    event.preventDefault();
    event.stopPropagation();
    button.classList.remove("over");
    if (event.dataTransfer.files.length > 0) enqueue(droppedFiles(event.dataTransfer));
  });

  el.append(button, input, status);
}
