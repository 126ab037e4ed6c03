/** Where the build has put thread.ts. */
export function fileUrl(): string;
