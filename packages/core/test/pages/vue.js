import { createSSRApp, h, onErrorCaptured, ref } from "vue";
import * as core from "../../dist/index.js";
import { useStore } from "../../dist/vue.js";

export const count = core.state(1);
export const seen = { open: 0 };
export const feed = core.producer(
  () => {
    seen.open++;
    return () => seen.open--;
  },
  { initial: "quiet" },
);
const double = core.derived([count], (n) => n * 2);

const Counter = {
  setup() {
    const [n, twice, news] = [count, double, feed].map(useStore);
    return () =>
      h("button", { onClick: () => n.value++ }, `${n.value} ${twice.value} ${news.value}`);
  },
};

export const app = () =>
  createSSRApp({
    setup() {
      const failure = ref();
      onErrorCaptured((error) => {
        failure.value = error;
        return false;
      });
      return () => (failure.value ? h("p", failure.value.message) : h(Counter));
    },
  });
