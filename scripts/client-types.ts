// Writes the clients' types from the OpenAPI document. With --check it writes nothing, and fails if they differ.
// The API tests keep the snapshot that is read here equal to what the server serves.

import { existsSync, readFileSync, writeFileSync } from "node:fs";

const SNAPSHOT = "server/tests/api/snapshots/api__conventions__openapi.snap";
const ROOTS = [
  ...["Access", "Checkout", "CheckoutRequest", "Confirmation", "Portal", "PortalRequest"],
  ...["PricingPlans", "BillingSummary", "BillingChange", "ChangePreview", "PaymentMethodCheckout", "InvoiceLink"],
  ...["ChangeRequest", "CancelRequest", "PauseRequest", "SubscriptionRequest", "InvoiceRequest"],
];
/** Replies may gain values of these without notice. */
const OPEN_ENUMS = ["Provider", "Reason"];
const NOTICE = "Generated from Paidup's OpenAPI document by `npm run client-types`. Do not edit.";

interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: string[];
  oneOf?: Schema[];
  allOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
}

interface Field {
  name: string;
  type: string;
  required: boolean;
  description?: string;
}

interface Language {
  file: string;
  header: string;
  primitives: Record<string, string>;
  anyString: string;
  anyValue: string;
  literals(values: string[]): string;
  list(of: string): string;
  map(of: string): string;
  alias(name: string, type: string): string;
  record(name: string, fields: Field[]): string;
}

const quoted = (values: string[]): string[] => values.map((value) => JSON.stringify(value));

const TYPESCRIPT: Language = {
  file: "clients/typescript/src/api.ts",
  header: `// ${NOTICE}\n`,
  primitives: { string: "string", integer: "number", boolean: "boolean", null: "null" },
  // Unlike `string`, this leaves the known values for an editor to offer.
  anyString: "(string & {})",
  anyValue: "unknown",
  literals: (values) => quoted(values).join(" | "),
  list: (of) => `Array<${of}>`,
  map: (of) => `Record<string, ${of}>`,
  alias: (name, type) => `\nexport type ${name} = ${type};\n`,
  record(name, fields) {
    const lines = fields.map(({ name, type, required, description }) => {
      return `${description ? `  /** ${description} */\n` : ""}  ${name}${required ? "" : "?"}: ${type};\n`;
    });
    return `\nexport interface ${name} {\n${lines.join("")}}\n`;
  },
};

const PYTHON: Language = {
  file: "clients/python/src/paidup/api.py",
  header: `"""${NOTICE}"""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    from typing_extensions import NotRequired
`,
  primitives: { string: "str", integer: "int", boolean: "bool", null: "None" },
  anyString: "str",
  anyValue: "object",
  literals: (values) => `Literal[${quoted(values).join(", ")}]`,
  list: (of) => `list[${of}]`,
  map: (of) => `dict[str, ${of}]`,
  alias: (name, type) => `\n\n${name}: TypeAlias = ${type}\n`,
  record(name, fields) {
    const lines = fields.map(({ name, type, required, description }) => {
      return `    ${name}: ${required ? type : `NotRequired[${type}]`}\n${description ? `    """${description}"""\n` : ""}`;
    });
    return `\n\nclass ${name}(TypedDict):\n${lines.join("")}`;
  },
};

function generate(schemas: Record<string, Schema>, language: Language): string {
  // A type is entered after those that it uses, as Python needs.
  const declarations = new Map<string, string>();
  const nameOf = (reference: string): string => reference.slice(reference.lastIndexOf("/") + 1);

  function named(name: string): Schema {
    const schema = schemas[name];
    if (!schema) throw new Error(`The OpenAPI document has no schema ${name}.`);
    return schema;
  }

  function declare(name: string): string {
    if (declarations.has(name)) return name;
    const schema = named(name);
    const declaration =
      schema.properties || schema.allOf
        ? language.record(name, fieldsOf(schema))
        : language.alias(name, typeOf(schema) + (OPEN_ENUMS.includes(name) ? ` | ${language.anyString}` : ""));
    declarations.set(name, declaration);
    return name;
  }

  function fieldsOf(schema: Schema): Field[] {
    if (schema.$ref) return fieldsOf(named(nameOf(schema.$ref)));
    if (schema.allOf) return schema.allOf.flatMap(fieldsOf);
    return Object.entries(schema.properties ?? {}).map(([name, field]) => ({
      name,
      type: typeOf(field),
      required: schema.required?.includes(name) ?? false,
      description: [field, ...(field.oneOf ?? [])].find((it) => it.description)?.description?.replace(/\s+/g, " "),
    }));
  }

  function typeOf(schema: Schema): string {
    const { $ref, type, oneOf, items, additionalProperties } = schema;
    if ($ref) return declare(nameOf($ref));
    if (Object.keys(schema).length === 0) return language.anyValue;
    if (schema.enum) return language.literals(schema.enum);
    if (oneOf)
      return oneOf
        .toSorted((a, b) => +(a.type === "null") - +(b.type === "null"))
        .map(typeOf)
        .join(" | ");
    if (Array.isArray(type)) return type.map((type) => typeOf({ ...schema, type })).join(" | ");
    if (type === "array" && items) return language.list(typeOf(items));
    if (type === "object" && typeof additionalProperties === "object")
      return language.map(typeOf(additionalProperties));
    const primitive = type && language.primitives[type];
    if (!primitive) throw new Error(`There is no translation for the schema ${JSON.stringify(schema)}.`);
    return primitive;
  }

  ROOTS.forEach(declare);
  return language.header + [...declarations.values()].join("");
}

const snapshot = readFileSync(SNAPSHOT, "utf8");
const { schemas } = JSON.parse(snapshot.slice(snapshot.search(/^\{/m))).components;
for (const language of [TYPESCRIPT, PYTHON]) {
  const text = generate(schemas, language);
  if (!process.argv.includes("--check")) {
    writeFileSync(language.file, text);
  } else if (!existsSync(language.file) || readFileSync(language.file, "utf8") !== text) {
    console.error(`${language.file} differs from the OpenAPI document. Run: npm run client-types`);
    process.exitCode = 1;
  }
}
