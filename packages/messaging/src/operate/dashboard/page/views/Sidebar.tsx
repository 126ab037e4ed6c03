import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { PageSummary } from "../../PageData.js";
import { Dot } from "../components/basics.js";
import { Icon } from "../components/Icon.js";
import { conditionOf } from "../components/queueStatus.js";
import { troubleOf } from "../components/runStatus.js";
import { capitalised, counted, shortCount } from "../format.js";
import type { LiveData } from "../LiveData.js";
import { linkTo, route } from "../route.js";
import { isDark, toggleTheme } from "../theme.js";

export function Sidebar({ live }: { live: LiveData }) {
  const { status, data } = live;
  return (
    <aside class="side">
      <a class="brand" href={linkTo({})}>
        <Icon name="wheel" />
        Millrace
      </a>
      <Menu {...data.summary} />
      <div class="controls">
        <button
          type="button"
          class="quiet"
          title={status === "frozen" ? "Resume updates" : "Freeze updates"}
          onClick={() => live.toggleFrozen()}
        >
          <Dot status={status} />
          {capitalised(status)}
        </button>
        {data.summary?.readOnly && <span class="muted">Read-only</span>}
        <ThemeButton />
      </div>
    </aside>
  );
}

function Menu({ queues = [], pipelines = [], workflows = [] }: Partial<PageSummary>) {
  const isHome = !["queue", "pipeline", "workflow"].some((field) => route().has(field));
  return (
    <nav class="menu" aria-label="Queues, pipelines and workflows">
      <a href={linkTo({})} aria-current={isHome ? "page" : undefined}>
        <Icon name="overview" />
        Overview
      </a>
      {workflows.length > 0 && <p>Workflows</p>}
      {workflows.map((one) => (
        <Item
          key={`workflow ${one.key}`}
          field="workflow"
          of={one}
          status={troubleOf(one) ?? one.latest?.status ?? "idle"}
        />
      ))}
      {queues.length > 0 && <p>Queues</p>}
      {queues.map((queue) => (
        <Item key={`queue ${queue.key}`} field="queue" of={queue} status={conditionOf(queue)}>
          <Count n={queue.counts?.failed} noun="failed job" tone="bad" />
          <Count n={queue.counts?.waiting} noun="waiting job" />
        </Item>
      ))}
      {pipelines.length > 0 && <p>Pipelines</p>}
      {pipelines.map((one) => (
        <Item key={`pipeline ${one.key}`} field="pipeline" of={one} status={one.status}>
          <Count n={one.activeRuns} noun="run" />
        </Item>
      ))}
    </nav>
  );
}

interface ItemProps {
  field: string;
  of: { key: string; name: string };
  status: string;
  children?: ComponentChildren;
}

function Item({ field, of: { key, name }, status, children }: ItemProps) {
  const current = route().get(field) === key ? "page" : undefined;
  return (
    <a href={linkTo({ [field]: key })} aria-current={current}>
      <Dot status={status} />
      <span class="line">{name}</span>
      {children}
    </a>
  );
}

function Count({ n, noun, tone }: { n: number | undefined; noun: string; tone?: string }) {
  return n ? (
    <small class={tone ?? "muted"} title={counted(n, noun)}>
      {shortCount(n)}
    </small>
  ) : null;
}

function ThemeButton() {
  const [, redraw] = useState({});
  const label = isDark() ? "Use the light theme" : "Use the dark theme";
  const toggle = (): void => {
    toggleTheme();
    redraw({});
  };
  return (
    <button type="button" class="quiet" aria-label={label} title={label} onClick={toggle}>
      <Icon name={isDark() ? "sun" : "moon"} />
    </button>
  );
}
