import { join } from "node:path";
import ts from "typescript";

/**
 * What each entry of a built package exports, then every declaration that those reach. It has no
 * comments and is sorted, so only a change that a user's compiler could notice changes it.
 * @param {ReturnType<typeof import("./workspace.js").publishedPackages>[number]} published
 */
export function apiReport({ folder, manifest, subpaths, specifiers }) {
  const entries = subpaths.map((subpath) => join(folder, manifest.exports[subpath].import.types));
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();

  const exportLists = entries.map((entry, index) => {
    const file = program.getSourceFile(entry);
    const module = file && checker.getSymbolAtLocation(file);
    if (!module) throw new Error(`${entry} is missing: build the packages first`);
    const lines = checker.getExportsOfModule(module).map((symbol) => {
      const target =
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return `- ${target.flags & ts.SymbolFlags.Value ? "" : "type "}\`${symbol.name}\``;
    });
    return `## ${specifiers[index]}\n\n${lines.sort().join("\n")}`;
  });

  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const declarations = program
    .getSourceFiles()
    .filter(({ fileName }) => join(fileName).startsWith(join(folder, "dist")))
    .flatMap((file) =>
      file.statements
        .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
        .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file)),
    )
    // By name alone, since the order of overloads matters.
    .sort((a, b) => nameIn(a).localeCompare(nameIn(b), "en"));

  return [
    `# The public API of ${manifest.name}`,
    "`pnpm api` writes this file.",
    ...exportLists,
    `## Declarations\n\n\`\`\`ts\n${declarations.join("\n")}\n\`\`\`\n`,
  ].join("\n\n");
}

/** @param {string} declaration */
const nameIn = (declaration) => /^(?:[a-z]+ )+([\w$]+)/.exec(declaration)?.[1] ?? declaration;
