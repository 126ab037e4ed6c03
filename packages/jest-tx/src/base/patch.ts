export type Undo = () => void;

/**
 * Gives `target` its own property until undone. Assignment would not do: @photostructure/sqlite's
 * methods are read-only on their prototype. Does nothing where the driver has locked the property.
 */
export function patch(
  target: object,
  name: string | symbol,
  replacement: PropertyDescriptor,
): Undo {
  const before = Object.getOwnPropertyDescriptor(target, name);
  const writable = replacement.get ? {} : { writable: true };
  if (!Reflect.defineProperty(target, name, { configurable: true, ...writable, ...replacement })) {
    return () => {};
  }
  return () => {
    if (before) Object.defineProperty(target, name, before);
    else Reflect.deleteProperty(target, name);
  };
}

/**
 * Replaces a method until undone. The replacement may outlive that, in a variable or under a
 * test's spy, so it then calls the method that it replaced.
 */
export function patchMethod(
  target: object,
  name: string,
  replacement: (...args: never[]) => unknown,
): Undo {
  const original: typeof replacement = Reflect.get(target, name);
  let method = replacement;
  const undo = patch(target, name, {
    value(...args: never[]): unknown {
      return method.apply(this, args);
    },
  });
  return () => {
    method = original;
    undo();
  };
}

/**
 * Installs the patches for the first caller, and undoes them when the last caller has undone its
 * own.
 */
export function refCounted(install: () => Undo[]): () => Undo {
  let holders = 0;
  let installed: Undo[] = [];
  return () => {
    if (holders === 0) installed = install();
    holders++;
    return () => {
      if (--holders === 0) for (const undo of installed) undo();
    };
  };
}
