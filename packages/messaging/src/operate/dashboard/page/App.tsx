import type { ComponentChild, TargetedSubmitEvent } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { PageData, View } from "../PageData.js";
import { signIn } from "./api.js";
import { Alarm, Heading } from "./components/basics.js";
import { Icon } from "./components/Icon.js";
import { type Page, PageContext, usePage } from "./context.js";
import type { LiveData } from "./LiveData.js";
import { JobPage } from "./views/JobPage.js";
import { OverviewPage } from "./views/OverviewPage.js";
import { PipelinePage } from "./views/PipelinePage.js";
import { QueuePage } from "./views/QueuePage.js";
import { RunPage } from "./views/RunPage.js";
import { Sidebar } from "./views/Sidebar.js";
import { WorkflowPage } from "./views/WorkflowPage.js";

const TOAST_MS = 5000;
const OFFLINE = "The server cannot be reached, so this may be out of date. Trying again…";

export function App({ live }: { live: LiveData }) {
  const [toast, setToast] = useState<{ message: string; isFailure: boolean }>();
  const [dialog, setDialog] = useState<ComponentChild>();
  const [changes, setChanges] = useState(0);
  useEffect(() => {
    const timer = setTimeout(() => setToast(undefined), (toast?.isFailure ? 2 : 1) * TOAST_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  const page: Page = {
    summary: live.data.summary,
    readOnly: live.data.summary?.readOnly ?? false,
    changes,
    setDialog,
    changed(message) {
      setToast({ message, isFailure: false });
      setChanges((count) => count + 1);
      void live.open();
    },
    failed: (error) => setToast({ message: (error as Error).message, isFailure: true }),
  };
  return (
    <PageContext.Provider value={page}>
      {live.status === "locked" ? <SignIn live={live} /> : <Shell live={live} />}
      {dialog}
      <div class="toasts" role="status">
        {toast && <p class={toast.isFailure ? "toast failed" : "toast"}>{toast.message}</p>}
      </div>
    </PageContext.Provider>
  );
}

/** Views with different keys share no state, focus or scroll position. */
export function viewKey(view: View | undefined): string {
  const part = view?.kind === "job" ? view.job.seq : view && "run" in view && view.run?.key;
  return JSON.stringify([view?.kind, view && "key" in view && view.key, part]);
}

function Shell({ live }: { live: LiveData }) {
  const skip = (): void => document.querySelector("main")?.focus({ preventScroll: true });
  return (
    <div class="shell">
      <button type="button" class="button skip" onClick={skip}>
        Skip to content
      </button>
      <Sidebar live={live} />
      <main key={viewKey(live.data.view)} tabIndex={-1}>
        <Alarm message={live.status === "offline" ? OFFLINE : undefined} />
        <Content {...live.data} />
      </main>
    </div>
  );
}

function Content({ summary, view }: Partial<PageData>) {
  if (view?.kind === "problem") {
    return (
      <>
        <Heading trail={<a href="#overview">Overview</a>} title="Cannot show this" />
        <Alarm message={view.message} />
      </>
    );
  }
  if (!summary || !view) return null;
  if (view.kind === "overview") return <OverviewPage summary={summary} view={view} />;
  if (view.kind === "pipeline") {
    const pipeline = summary.pipelines.find(({ key }) => key === view.key);
    return pipeline ? <PipelinePage pipeline={pipeline} view={view} /> : null;
  }
  if (view.kind === "workflow" || view.kind === "run") {
    const workflow = summary.workflows.find(({ key }) => key === view.key);
    if (!workflow) return null;
    if (view.kind === "run") return <RunPage workflow={workflow} view={view} />;
    return <WorkflowPage workflow={workflow} view={view} />;
  }
  const queue = summary.queues.find(({ key }) => key === view.key);
  if (!queue) return null;
  if (view.kind === "job") return <JobPage queue={queue} job={view.job} />;
  return <QueuePage queue={queue} view={view} />;
}

function SignIn({ live }: { live: LiveData }) {
  const { failed } = usePage();
  useLayoutEffect(() => document.querySelector("input")?.focus(), []);
  const submit = (event: TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    signIn(`${new FormData(event.currentTarget).get("token")}`).then(() => live.open(), failed);
  };
  return (
    <main class="locked">
      <form class="card form" onSubmit={submit}>
        <p class="brand">
          <Icon name="wheel" />
          Millrace
        </p>
        <h1>Sign in</h1>
        <label>
          Token
          <input name="token" type="password" autocomplete="current-password" required />
        </label>
        <button type="submit" class="button primary">
          Open the dashboard
        </button>
      </form>
    </main>
  );
}
