export { addPreamble } from "./add-preamble.ts";
export { packetDecode } from "./packet-decode.ts";
export { packetEncode } from "./packet-encode.ts";
export { preambleDetector } from "./preamble-detector.ts";
