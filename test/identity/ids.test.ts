import { expect, it } from "vitest";
import { modelNameFor } from "../../src/identity/ids.js";

it.each([
  ["Haus Süd (2).ifc.gz", "Haus-Süd-2"],
  ["空調.IFCZIP", "空調"],
  ["...ifc", "model"],
])("names the model of %s %s", (file, name) => expect(modelNameFor(file)).toBe(name));
