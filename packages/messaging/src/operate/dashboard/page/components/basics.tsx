import type { ComponentChildren } from "preact";
import { usePage } from "../context.js";
import { dateAndTime, fromNow, percent } from "../format.js";
import { Icon, type IconName } from "./Icon.js";

export function Badge({ status }: { status: string }) {
  return (
    <span class="badge" data-status={status}>
      {status}
    </span>
  );
}

export function Dot({ status }: { status: string }) {
  return <span class="dot" data-status={status} />;
}

export function Time({ at }: { at: number }) {
  return <time title={dateAndTime(at)}>{fromNow(at)}</time>;
}

export function FullTime({ at }: { at: number }) {
  return <time title={fromNow(at)}>{dateAndTime(at)}</time>;
}

/** By label. One that has no value is left out. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }) {
  return (
    <dl class="card facts">
      {Object.entries(facts).map(
        ([label, value]) =>
          value && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function ProgressBar({ share, label }: { share: number; label: string }) {
  return (
    <span class="progress">
      <progress value={share} aria-label={label} />
      <span>{percent(share)}</span>
    </span>
  );
}

/** An error's message, cut to one line. */
export function ErrorLine({ error }: { error: string | undefined }) {
  return error === undefined ? null : (
    <span class="line bad" title={error}>
      {error}
    </span>
  );
}

interface HeadingProps {
  trail: ComponentChildren;
  title: string;
  status?: string;
  /** Its buttons. */
  children?: ComponentChildren;
}

export function Heading({ trail, title, status, children }: HeadingProps) {
  return (
    <header class="heading">
      <div>
        <p class="trail">{trail}</p>
        <div class="title">
          <h1>{title}</h1>
          {status && <Badge status={status} />}
        </div>
      </div>
      <div class="actions">{children}</div>
    </header>
  );
}

interface CardProps {
  title: string;
  /** What stands opposite the title. */
  aside?: ComponentChildren;
  /** The page scrolls to its list when that is turned. */
  isList?: boolean;
  children: ComponentChildren;
}

export function Card({ title, aside, isList, children }: CardProps) {
  return (
    <section class={isList ? "card list" : "card"} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <div class="actions">{aside}</div>
      </header>
      {children}
    </section>
  );
}

export function ScrollBox(props: { class: string; children: ComponentChildren }) {
  // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari scrolls by keyboard only what has focus
  return <div {...props} tabIndex={0} />;
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

export function Alarm({ message }: { message: string | undefined }) {
  return message === undefined ? null : (
    <p class="alarm" role="alert">
      {message}
    </p>
  );
}

export function Warning({ children }: { children: ComponentChildren }) {
  return (
    <div class="warning" role="status">
      <Icon name="warning" />
      <p>{children}</p>
    </div>
  );
}

export interface Choice {
  readonly text: string;
  readonly href: string;
  readonly isCurrent: boolean;
}

/** Links that set one field of the route. */
export function Switcher({ label, choices }: { label: string; choices: readonly Choice[] }) {
  return (
    <nav class="switcher" aria-label={label}>
      {choices.map(({ text, href, isCurrent }) => (
        <a key={text} href={href} aria-current={isCurrent || undefined}>
          {text}
        </a>
      ))}
    </nav>
  );
}

interface ChangeButtonProps {
  icon: IconName;
  text: string;
  /** Its name for screen readers, where the text alone does not say what it acts on. */
  label?: string;
  /** Shows the icon alone. */
  isCompact?: boolean;
  onClick(): void;
}

/** Every change begins at one of these, so a read-only page has no way to ask for one. */
export function ChangeButton({ icon, text, label, isCompact, onClick }: ChangeButtonProps) {
  return usePage().readOnly ? null : (
    <button
      type="button"
      class={isCompact ? "quiet" : "button"}
      aria-label={label}
      title={isCompact ? text : undefined}
      onClick={onClick}
    >
      <Icon name={icon} />
      {!isCompact && text}
    </button>
  );
}
