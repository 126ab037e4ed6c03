import {
  Component,
  createElement as h,
  StrictMode,
  Suspense,
  use,
  useSyncExternalStore,
} from "react";
import * as core from "../../dist/index.js";
import { useStore } from "../../dist/react.js";

export const user = core.state({ name: "Ada", visits: 1 });
export const seen = { connections: 0, open: 0, nameRenders: 0 };
export const feed = core.producer(
  () => {
    seen.connections++;
    seen.open++;
    return () => seen.open--;
  },
  { initial: "quiet", resubscribable: true },
);
const promised = core.fromPromise(Promise.resolve("kept"));
const polled = core.producer(undefined, { getter: () => ({ text: "polled" }) });

const line = (id, text) => h("p", { id }, text);

function Name() {
  seen.nameRenders++;
  return line(
    "name",
    useStore(user, ({ name }) => name),
  );
}

const Visits = () => line("visits", useStore(user, ({ visits }) => ({ visits })).visits);
const Polled = () => line("polled", useStore(polled).text);
const Feed = () => line("feed", useStore(feed));

function ByHand() {
  const { subscribe, getSnapshot, getServerSnapshot } = core.toExternalStore(promised);
  return line("promised", useSyncExternalStore(subscribe, getSnapshot, getServerSnapshot) ?? "…");
}

function Late({ gate }) {
  if (gate) use(gate);
  return line("late", useStore(user).name);
}

class Boundary extends Component {
  state = { error: undefined };
  static getDerivedStateFromError = (error) => ({ error });

  render() {
    const { error } = this.state;
    const onClick = () => this.setState({ error: undefined });
    return error ? h("button", { type: "button", onClick }, error.message) : this.props.children;
  }
}

/** Hydration of the last part waits for `gate`. */
export const app = (gate) =>
  h(
    StrictMode,
    null,
    h(Name),
    h(Visits),
    h(Polled),
    h(ByHand),
    h(Boundary, null, h(Feed)),
    h(Suspense, null, h(Late, { gate })),
  );
