import { type ComponentChild, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { PageSummary } from "../PageData.js";

/** What any part of the page may need from the whole. */
export interface Page {
  readonly summary: PageSummary | undefined;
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

/** Whether a queue's jobs are a workflow's runs, which are changed from their own pages. */
export function useHoldsRuns(queue: string): boolean {
  return usePage().summary?.queues.find(({ key }) => key === queue)?.workflow !== undefined;
}
