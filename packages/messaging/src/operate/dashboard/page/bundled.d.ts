// The build makes this module from main.tsx and the style sheets beside it: see scripts/pagePlugin.js.
export const script: string;
export const styles: string;
