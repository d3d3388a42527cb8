import { expect, it } from "vitest";
import { nameOf } from "../../web/words.js";

it.each([
  [{ name: "M_Duplex Receptacle:Duplex Receptacle:Duplex Receptacle:575445" }, "Duplex Receptacle"],
  [{ name: "Basic Wall:Interior 138mm:138157:2" }, "Basic Wall, Interior 138mm"],
  [{ name: "Valve 150:15:700123" }, "Valve 150, 15"],
  [{ name: "Pump:Big:700123", asset: { assetIdentifier: "A-9", tagNumber: "3" } }, "A-9 · Pump, Big"],
  [{ name: "P-1", asset: { assetIdentifier: null, tagNumber: "P-1" } }, "P-1"],
  [{ name: "Meter 12:30456" }, "Meter 12:30456"],
  [{ name: "101", longName: "Office", ifcClass: "IfcSpace" }, "101 Office"],
  [{ name: null, product: { name: "GF2854" } }, "Pump GF2854"],
  [{ name: " " }, "Unnamed pump"],
])("%j is shown as %s", (entity, shown) => {
  expect(nameOf({ ifcClass: "IfcPump", ...entity })).toBe(shown);
});
