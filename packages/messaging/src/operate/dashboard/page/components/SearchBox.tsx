import type { TargetedSubmitEvent } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { linkToList, route } from "../route.js";
import { Icon } from "./Icon.js";

/** It travels in the URL, which servers limit. */
const LONGEST_SEARCH = 800;

interface SearchBoxProps {
  label: string;
  placeholder: string;
  /** The same text has been entered again. */
  onRepeat(): void;
}

function searchInAddress(): string {
  return route().get("search") ?? "";
}

/**
 * Its text follows the address and not the server's answers, which may come while the user is
 * typing. Its effects are layout effects for the same reason: others run a frame after it appears.
 */
export function SearchBox({ label, placeholder, onRepeat }: SearchBoxProps) {
  const input = useRef<HTMLInputElement>(null);
  const lastSearch = useRef("");
  useLayoutEffect(() => {
    const followAddress = (): void => {
      if (!input.current || searchInAddress() === lastSearch.current) return;
      input.current.value = lastSearch.current = searchInAddress();
    };
    followAddress();
    addEventListener("hashchange", followAddress);
    return () => removeEventListener("hashchange", followAddress);
  }, []);
  useLayoutEffect(() => {
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== "/" || (event.target as Element).closest("input, dialog")) return;
      event.preventDefault();
      input.current?.select();
    };
    addEventListener("keydown", focusOnSlash);
    return () => removeEventListener("keydown", focusOnSlash);
  }, []);
  const submit = (event: TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const text = input.current?.value.trim() ?? "";
    lastSearch.current = text;
    if (text === searchInAddress()) onRepeat();
    else location.assign(linkToList({ search: text || undefined }));
  };
  return (
    <form class="search" onSubmit={submit}>
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        aria-label={label}
        aria-keyshortcuts="/"
        placeholder={placeholder}
        maxLength={LONGEST_SEARCH}
        spellcheck={false}
      />
    </form>
  );
}
