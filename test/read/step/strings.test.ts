import { describe, expect, it } from "vitest";
import { read, stepFile } from "../../support/ifc.js";

async function nameIn(raw) {
  const model = await read(
    Buffer.from(
      stepFile(
        `#1=IFCGROUP('0000000000000000000001',$,'${raw}',$,$);\n#2=IFCGROUP('0000000000000000000002',$,'next',$,$);`,
      ),
      "latin1",
    ),
  );
  expect(model.entities[1].name).toBe("next");
  return { name: model.entities[0].name, warned: model.found("TEXT_ENCODING").map(({ line }) => line) };
}

describe("a legal string", () => {
  it.each([
    ["a doubled quote and backslash", String.raw`it''s C:\\x`, String.raw`it's C:\x`],
    ["an S between two runs, which is no \\S\\", String.raw`\X2\4E2D\X0\S\X2\6587\X0\ `, "中S文 "],
    ["\\S\\ in the page of the last \\P", String.raw`\S\d\PE\\S\d`, "äф"],
    ["the section sign, with one quote or two", String.raw`\S\'1 \S\''2`, "§1 §2"],
    ["the section sign before a comma, and last", String.raw`\S\', \S\'`, "§, §"],
    ["the section sign last, doubled and broken over lines", "\\S\n\\'\n'", "§"],
    ["\\X\\ and \\X4\\", String.raw`\X\E4\X4\0001F600\X0\!`, "ä😀!"],
    ["a surrogate pair", String.raw`\X2\D83DDE00\X0\!`, "😀!"],
    ["lower-case hex", String.raw`\X2\00fc\X0\ber`, "über"],
    ["line breaks inside a hex run and a doubled quote", "\\X2\\00\r\nFC\\X0\\ it'\n's", "ü it's"],
    ["what looks like a comment or a record", "/* a */ );#9=IFCWALL(", "/* a */ );#9=IFCWALL("],
    ["spaces at its ends", "  a ", "  a "],
    ["nothing", "", ""],
  ])("may hold %s", async (_, raw, name) => expect(await nameIn(raw)).toEqual({ name, warned: [] }));
});

describe("an illegal string is read with a finding, and spares the next", () => {
  it.each([
    ["raw UTF-8", "B\xc3\xbcro", "Büro"],
    ["raw Windows-1252", "B\xfcro \x80", "Büro €"],
    ["a path with single backslashes", String.raw`C:\temp\s\x`, String.raw`C:\temp\s\x`],
    ["\\X\\ inside a run", String.raw`\X2\00E4\X\0A00FC\X0\!`, "ä\nü!"],
    ["a missing last backslash", String.raw`\X2\00E4\X0`, "ä"],
    ["a lone surrogate", String.raw`\X2\D83D\X0\!`, "\ufffd!"],
    ["a run that is no hex", String.raw`\X2\zz`, String.raw`\X2\zz`],
  ])("%s", async (_, raw, name) => expect(await nameIn(raw)).toEqual({ name, warned: [8] }));
});
