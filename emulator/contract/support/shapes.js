// The shape of JSON: each key's path, with the types that were seen there.

const typeOf = (value) => (Array.isArray(value) ? "array" : value === null ? "null" : typeof value);

/** What `values` have between them. An array's entries share a path. `custom_data` is the seller's, and is left out. */
function shapeOf(values) {
  const shape = new Map();
  function add(value, path) {
    shape.set(path, (shape.get(path) ?? new Set()).add(typeOf(value)));
    if (typeOf(value) === "array") for (const entry of value) add(entry, `${path}[]`);
    if (typeOf(value) !== "object" || path.endsWith(".custom_data")) return;
    for (const [key, inner] of Object.entries(value)) add(inner, `${path}.${key}`);
  }
  for (const value of values) add(value, "");
  return shape;
}

/**
 * Compares `ours` with a sample. `wrong` has each key that we lack or give another type. `unseen` has each place that
 * the sample fills, and where we only ever had null or an empty list, so that what is inside could not be compared.
 */
export function compare(sample, ours) {
  const [theirs, mine, wrong, unseen] = [shapeOf([sample]), shapeOf(ours), [], []];
  for (const [path, types] of theirs) {
    const parent = path.replace(/(\[\]|\.[^.[]+)$/, "");
    const [wanted, given] = [types, mine.get(path) ?? []].map((set) => [...set].filter((type) => type !== "null"));
    if (mine.has(path)) {
      const strange = wanted.length > 0 && given.some((type) => !wanted.includes(type));
      if (strange) wrong.push(`${path} is ${given.join(" or ")}, not ${wanted.join(" or ")}`);
    } else if (!path.endsWith("[]") && mine.get(parent)?.has("object")) {
      wrong.push(`${path} is missing`);
    } else if (mine.has(parent) && !unseen.includes(parent)) {
      unseen.push(parent);
    }
  }
  return { wrong, unseen };
}
