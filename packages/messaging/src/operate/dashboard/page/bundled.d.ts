// The build makes this module from main.ts and the style sheets beside it: see scripts/pagePlugin.js.
export const script: string;
export const styles: string;
