import { type ComponentChild, createContext } from "preact";
import { useContext } from "preact/hooks";

/** What any part of the page may need from the whole. */
export interface Page {
  readonly readOnly: boolean;
  /** Rises with each change made from this page. What is not live is read again then. */
  readonly changes: number;
  /** Tells of a change that was made, and shows its effect. */
  changed(message: string): void;
  failed(error: unknown): void;
  /** Shows one dialog, or with undefined none. */
  setDialog(dialog: ComponentChild): void;
}

export const PageContext = createContext<Page | undefined>(undefined);

export function usePage(): Page {
  return useContext(PageContext) as Page;
}
