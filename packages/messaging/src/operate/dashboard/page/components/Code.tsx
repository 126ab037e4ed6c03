import { useMemo } from "preact/hooks";
import { ScrollBox } from "./basics.js";

const TOKENS =
  /("(?:[^"\\\n]|\\.)*":?|'(?:[^'\\\n]|\\.)*'|-?\b\d[\d.e+T:-]*[nZ]?\b|\b(?:true|false|null|undefined)\b)/;

/** Splits text at a pattern, whose matches come at the odd places, and gives each part a class. */
function Marked(props: {
  text: string;
  at: RegExp;
  classOf(part: string, isMatch: boolean): string;
}) {
  const { text, at, classOf } = props;
  const parts = useMemo(
    () =>
      text.split(at).map((part, index) => (
        <span key={index} class={classOf(part, index % 2 === 1)}>
          {part}
        </span>
      )),
    [text],
  );
  return (
    <ScrollBox class="code">
      <pre>{parts}</pre>
    </ScrollBox>
  );
}

export function Value({ text }: { text: string }) {
  const classOf = (part: string, isToken: boolean): string => {
    if (!isToken) return "";
    return part.endsWith(":") ? "key" : /^["']/.test(part) ? "string" : "literal";
  };
  return <Marked text={text} at={TOKENS} classOf={classOf} />;
}

export function Stack({ text }: { text: string }) {
  const classOf = (_part: string, isFrames: boolean): string => (isFrames ? "muted" : "bad");
  return <Marked text={text} at={/((?:\n +at .*)+)/} classOf={classOf} />;
}
