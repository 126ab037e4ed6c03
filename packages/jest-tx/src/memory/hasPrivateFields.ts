const COMMENTS_AND_STRINGS =
  /\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\$]|\$(?!\{))*`/g;

/** A use of `#name` that is not a call. */
const PRIVATE_MEMBER = /\.(#[\p{ID_Continue}$]+)(?![\p{ID_Continue}$(])/gu;

/** Private names that hold nothing of an instance. */
const STATIC_OR_ACCESSOR = /\b(?:static|get|set)\s+(#[\p{ID_Continue}$]+)/gu;

/** What esbuild, Babel, SWC and TypeScript make of a private field for an older target. */
const COMPILED_FIELD = /__privateAdd\(|_class_?private_?field_?init|\b_\w+\.set\(this,/i;

const answers = new WeakMap<object, boolean>();

/** Reflection cannot see `#private` fields, so this reads the source of the object's classes. */
export function hasPrivateFields(target: object): boolean {
  for (let from = Object.getPrototypeOf(target); from; from = Object.getPrototypeOf(from)) {
    if (!answers.has(from)) answers.set(from, declaresPrivateFields(from));
    if (answers.get(from)) return true;
  }
  return false;
}

function declaresPrivateFields(prototype: object): boolean {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  if (typeof type !== "function") return false;
  const code = Function.prototype.toString.call(type).replace(COMMENTS_AND_STRINGS, "");
  const names = (pattern: RegExp): unknown[] => Array.from(code.matchAll(pattern), (at) => at[1]);
  const stateless = new Set(names(STATIC_OR_ACCESSOR));
  return COMPILED_FIELD.test(code) || names(PRIVATE_MEMBER).some((name) => !stateless.has(name));
}
