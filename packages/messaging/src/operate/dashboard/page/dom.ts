// All text reaches the page as text nodes and attribute values. Nothing is ever parsed as HTML.

export type Child = Node | string | false | undefined | readonly Child[];
type Attributes = Record<string, string | number | boolean | undefined>;

/** `tag` may carry classes, as in `"span.badge.failed"`. */
export function h(tag: string, attributes?: Attributes, ...children: Child[]): Element {
  return create("http://www.w3.org/1999/xhtml", tag, attributes, children);
}

export function svg(tag: string, attributes?: Attributes, ...children: Child[]): Element {
  return create("http://www.w3.org/2000/svg", tag, attributes, children);
}

function create(space: string, tag: string, attributes: Attributes = {}, children: Child): Element {
  const [name = "", ...classes] = tag.split(".");
  const element = document.createElementNS(space, name);
  if (classes.length > 0) element.setAttribute("class", classes.join(" "));
  for (const [attribute, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    element.setAttribute(attribute, value === true ? "" : `${value}`);
  }
  append(element, children);
  return element;
}

function append(parent: Element, child: Child): void {
  if (typeof child === "string" || child instanceof Node) parent.append(child);
  else if (child) for (const part of child) append(parent, part);
}

/** Nodes of the same identity stand for the same thing, so a button never becomes another job's. */
function identityOf(node: Node): string {
  if (!(node instanceof Element)) return node.nodeName;
  return `${node.nodeName} ${node.getAttribute("data-key") ?? node.classList[0] ?? ""}`;
}

/** Makes the children of `present` like those of `wanted`, keeping focus, selection and scrolling. */
export function patch(present: Element, wanted: Element): void {
  const spare = new Map<string, ChildNode[]>();
  for (const node of present.childNodes) {
    const alike = spare.get(identityOf(node)) ?? [];
    spare.set(identityOf(node), alike);
    alike.push(node);
  }
  for (const alike of spare.values()) alike.reverse();
  const nodes = [...wanted.childNodes].map((node) => {
    const old = spare.get(identityOf(node))?.pop();
    if (old) update(old, node);
    return old ?? node;
  });
  for (const node of [...spare.values()].flat()) node.remove();
  let next = present.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else present.insertBefore(node, next);
  }
}

function update(old: Node, wanted: Node): void {
  if (old.isEqualNode(wanted)) return;
  if (!(old instanceof Element && wanted instanceof Element)) {
    old.nodeValue = wanted.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!wanted.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patch(old, wanted);
}
