import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { publishedPackages, repository } from "../../../release/src/workspace.js";

export const integration = fileURLToPath(new URL("../..", import.meta.url));

type WhenDone = (cleanUp: () => void | Promise<void>) => void;

/**
 * A user's project, with copies of the built packages in its node_modules, since bundlers treat a
 * link otherwise. It lies inside integration/, where it finds everything else.
 */
export function application(whenDone: WhenDone, files: Record<string, string>) {
  mkdirSync(join(integration, ".apps"), { recursive: true });
  const path = mkdtempSync(join(integration, ".apps/app-"));
  whenDone(() => rmSync(path, { recursive: true, force: true, maxRetries: 5 }));

  const install = (from: string, to: string) =>
    cpSync(from, join(path, "node_modules", to), { recursive: true, dereference: true });
  for (const { folder, manifest } of publishedPackages()) {
    for (const part of ["package.json", "dist"]) {
      install(join(folder, part), join(manifest.name, part));
    }
    for (const name of Object.keys(manifest.dependencies ?? {})) {
      install(join(folder, "node_modules", name), name);
    }
  }

  function write(name: string, text: string) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), text);
  }
  write("package.json", '{ "name": "application", "private": true, "type": "module" }');
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { path, write };
}

/** The block of a guide whose first line is the comment `title`. TypeScript comes as JavaScript. */
export function fromGuide(page: string, title: string): string {
  const text = readFileSync(join(repository, `docs/guides/${page}.md`), "utf8");
  for (const [, language, code] of text.matchAll(/^```(\w+)\n([\s\S]*?)^```/gm)) {
    if (!code.split("\n")[0].endsWith(` ${title}`)) continue;
    return language === "ts" ? transformSync(code, { loader: "ts" }).code : code;
  }
  throw new Error(`${page}.md has no block that starts with "${title}"`);
}

// Vitest's own settings would show a program modules that it lacks, and change how Next.js builds.
const { NODE_PATH, NODE_ENV, ...cleanEnv } = process.env;

/** Starts Node in a process group of its own, which is killed when the test is done. */
export function startNode(whenDone: WhenDone, cwd: string, words: string[], env = {}) {
  const child = spawn(process.execPath, words, {
    cwd,
    env: { ...cleanEnv, NO_COLOR: "1", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  let hasEnded = false;
  const ended = once(child, "close").then(([code, signal]) => {
    hasEnded = true;
    return { code: code ?? signal, output };
  });
  whenDone(async () => {
    if (!hasEnded) process.kill(-child.pid, "SIGKILL");
    await ended;
  });

  return {
    child,
    ended,
    output: () => output,
    /** Waits until it has printed `text`, and fails as soon as it ends without that. */
    async printed(text: string) {
      while (!hasEnded && !output.includes(text)) {
        await Promise.race([once(child.stdout, "data"), ended]);
      }
      expect(output).toContain(text);
    },
  };
}
