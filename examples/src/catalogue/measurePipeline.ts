import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { fromTrigger, pipeline, step, task } from "@millrace/orchestrate";
import type { CheckpointAdapter } from "@millrace/utils";
import { type File, locate } from "./walk.js";

export interface Measures {
  sha256: string;
  size: number;
  /** Line feeds, as `wc -l` counts. */
  lines: number;
}

const LINE_FEED = 10;

async function measureStream(chunks: AsyncIterable<Buffer>): Promise<Measures> {
  const hash = createHash("sha256");
  let size = 0;
  let lines = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    size += chunk.length;
    for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) lines++;
  }
  return { sha256: hash.digest("hex"), size, lines };
}

/** A run that was killed after it had read its file does not read it again. */
export function measurePipeline(name: string, folder: string, persistence: CheckpointAdapter) {
  return pipeline(
    {
      file: step(fromTrigger<File>()),
      measures: task(["file"], (signal, [file]: [File]) =>
        measureStream(createReadStream(locate(folder, file.path), { signal })),
      ),
    },
    { name, persistence, keep: 1000 },
  );
}
