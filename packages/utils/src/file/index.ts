export { type FileAdapterOptions, fileAdapter } from "./fileAdapter.js";
