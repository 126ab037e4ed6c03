import type { TargetedSubmitEvent } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { linkToList } from "../route.js";
import { Icon } from "./Icon.js";

/** It travels in the URL, which servers limit. */
const LONGEST_SEARCH = 800;

interface SearchBoxProps {
  label: string;
  placeholder: string;
  search: string;
  /** The same text has been entered again. */
  onRepeat(): void;
}

export function SearchBox({ label, placeholder, search, onRepeat }: SearchBoxProps) {
  const input = useRef<HTMLInputElement>(null);
  // Only a new search replaces the text, so that live updates leave what is being typed.
  useEffect(() => {
    if (input.current) input.current.value = search;
  }, [search]);
  useEffect(() => {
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
    const text = input.current?.value.trim();
    if (text === search) onRepeat();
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
