export { type WsMessageServer, type WsServerOptions, wsMessageServer } from "./wsMessageServer.js";
