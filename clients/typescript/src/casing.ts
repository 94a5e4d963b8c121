// Renames an object's own fields. The keys inside them, such as those of plans, stay as they are.

export function snakeCased(fields: object): object {
  return renamed(fields, (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
}

export function camelCased<T>(fields: object): T {
  return renamed(fields, (name) => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())) as T;
}

function renamed(fields: object, rename: (name: string) => string): object {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [rename(name), value]));
}
