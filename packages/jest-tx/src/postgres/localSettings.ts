import { nameOf } from "../sql/parseControl.js";
import type { Statement } from "../sql/splitStatements.js";
import type { Request } from "./Request.js";

/** The settings whose name in `SET` is not their name in `set_config`. */
const SPELLINGS: Record<string, string> = {
  "time zone": "timezone",
  "session authorization": "session_authorization",
  "xml option": "xmloption",
  schema: "search_path",
  names: "client_encoding",
};

const SET_CONFIG = /\bset_config\s*\(\s*(?:'([^']+)'|\$(\d+))[\s\S]*?,\s*(true|false|\$\d+)\s*\)/gi;

/** Names the settings that a request changes until the end of its transaction. */
export function localSettings({ statements, values }: Request): string[] {
  const parameter = (position: string | undefined): unknown =>
    Array.isArray(values) ? values[Number(position) - 1] : undefined;
  return statements.flatMap((statement) => {
    const names = setLocal(statement);
    for (const [, name, position, flag = ""] of statement.text.matchAll(SET_CONFIG)) {
      const isLocal = flag.startsWith("$") ? parameter(flag.slice(1)) : flag.toLowerCase();
      if (String(isLocal) === "true") names.push(name ?? String(parameter(position)));
    }
    return names;
  });
}

function setLocal({ tokens }: Statement): string[] {
  if (!/^set local$/i.test(`${tokens[0]} ${tokens[1]}`)) return [];
  const words = tokens.slice(2).map((token) => nameOf(token, "postgres"));
  let name = words[0] ?? "";
  for (let at = 1; words[at] === "."; at += 2) name += `.${words[at + 1]}`;
  const spelling = [`${name} ${words[1]}`, name].find((each) => Object.hasOwn(SPELLINGS, each));
  return [spelling ? (SPELLINGS[spelling] as string) : name];
}
