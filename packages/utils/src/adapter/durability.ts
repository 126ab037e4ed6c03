import { oneOf } from "@millrace/internal";

/** What a finished write survives: `"normal"` a killed process, `"full"` a power cut too. */
export type Durability = "normal" | "full";

export const aDurability = /* @__PURE__ */ oneOf("normal", "full");
