// The build makes this module from thread.ts: see scripts/sourceTextPlugin.js.
export const source: string;
