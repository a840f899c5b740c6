// Writes a zip archive, as PKWARE's APPNOTE lays it out.

const [STORED, DEFLATED] = [0, 8];
const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(pieces) {
  let crc = -1;
  for (const bytes of pieces)
    for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc;
}

/** Little-endian 16-bit words. */
function words(...values) {
  return Uint8Array.from(values.flatMap((value) => [value, value >>> 8]));
}

function long(value) {
  return [value & 0xffff, value >>> 16];
}

async function packed(blob) {
  try {
    const stream = blob.stream().pipeThrough(new CompressionStream("deflate-raw"));
    return [DEFLATED, new Blob([await new Response(stream).arrayBuffer()])];
  } catch {
    return [STORED, blob]; // an older browser
  }
}

/** `files` maps each ASCII name to the pieces of its text. */
export async function zip(files, date) {
  const encoder = new TextEncoder();
  const time = (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1);
  const day = ((date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate();
  let [entries, directory] = [new Blob(), new Blob()];
  for (const [name, texts] of Object.entries(files)) {
    const pieces = texts.map((text) => encoder.encode(text));
    const plain = new Blob(pieces);
    const [method, content] = await packed(plain);
    const sizes = [crc32(pieces), content.size, plain.size].flatMap(long);
    const header = words(20, 0, method, time, day, ...sizes, name.length, 0);
    const place = words(0, 0, 0, 0, 0, ...long(entries.size));
    directory = new Blob([directory, "PK\x01\x02", words(20), header, place, name]);
    entries = new Blob([entries, "PK\x03\x04", header, name, content]);
  }
  const count = Object.keys(files).length;
  const end = words(0, 0, count, count, ...long(directory.size), ...long(entries.size), 0);
  return new Blob([entries, directory, "PK\x05\x06", end], { type: "application/zip" });
}
