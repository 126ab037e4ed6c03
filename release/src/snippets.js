import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { publishedPackages, repository } from "./workspace.js";

/** @typedef {{ page: string, line: number, code: string }} Snippet `line` is that of the fence. */

/** Every page that users read, as a path within the repository. */
export function manualPages() {
  const docs = readdirSync(join(repository, "docs"), { recursive: true, encoding: "utf8" });
  return [
    "README.md",
    "CONTRIBUTING.md",
    "examples/src/newsletter/README.md",
    ...publishedPackages().map(({ shortName }) => `packages/${shortName}/README.md`),
    ...docs.filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
  ];
}

/**
 * @param {string} page
 * @returns {Snippet[]}
 */
export function snippetsOf(page, text = readFileSync(join(repository, page), "utf8")) {
  const blocks = text.matchAll(/^ *```(?:ts|typescript)\b.*\r?\n([\s\S]*?)^ *```/gm);
  return [...blocks].map(({ 1: code = "", index }) => ({
    page,
    line: text.slice(0, index).split("\n").length,
    code,
  }));
}

/** @type {ts.CompilerOptions} */
const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  types: ["node"],
  typeRoots: [join(repository, "node_modules/@types")],
};

/**
 * Checks snippets against the built packages, each as a module of one program.
 * @param {Snippet[]} snippets
 * @returns {string[]} Each error, as `page:line: message`.
 */
export function typeErrors(snippets) {
  const byFile = new Map(
    snippets.map((snippet, index) => [join(repository, `release/snippet${index}.mts`), snippet]),
  );
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (file) => byFile.get(join(file))?.code ?? ts.sys.readFile(file);
  const cache = ts.createModuleResolutionCache(repository, host.getCanonicalFileName, OPTIONS);

  // A snippet may import whatever any package is tested with, so integration/ must be installed.
  const folders = [
    join(repository, "release"),
    join(repository, "examples"),
    ...publishedPackages().map(({ folder }) => folder),
    join(repository, "integration"),
  ];
  host.resolveModuleNameLiterals = (literals, importer, _reference, _options, file) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, OPTIONS);
      /** @param {string} from */
      const resolve = (from) =>
        ts.resolveModuleName(literal.text, from, OPTIONS, host, cache, undefined, mode);
      if (!byFile.has(join(importer))) return resolve(importer);
      const typed = folders
        .map((folder) => resolve(join(folder, "snippet.mts")))
        .find(({ resolvedModule }) => resolvedModule?.extension.endsWith("ts"));
      return typed ?? resolve(importer);
    });

  const program = ts.createProgram([...byFile.keys()], OPTIONS, host);
  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const message = ts.flattenDiagnosticMessageText(messageText, "\n");
    if (!file) return message;
    const snippet = byFile.get(join(file.fileName));
    const line = (snippet?.line ?? 0) + file.getLineAndCharacterOfPosition(start).line + 1;
    return `${snippet?.page ?? relative(repository, file.fileName)}:${line}: ${message}`;
  });
}
