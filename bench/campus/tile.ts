import { closeSync, openSync, writeSync } from "node:fs";

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

function shifted(globalId: string, copy: number): string {
  const digits = [...globalId.slice(1, 4)].map((digit, i) => DIGITS[(DIGITS.indexOf(digit) + (copy >> (6 * i))) % 64]);
  return globalId.slice(0, 1) + digits.join("") + globalId.slice(4);
}

export interface Tiling {
  copies: number;
  /** In the file's unit of length. */
  spacing: number;
  /** Whether the copies stand on the original's storeys, as one large building. */
  sharedStoreys?: boolean;
}

/**
 * Enlarges a real export to a campus: every record is copied under new numbers and GlobalIds, and the copies stand in
 * a grid. Texts that hold a digit differ from copy to copy, as marks and serial numbers do.
 */
export function tile(text: string, path: string, { copies, spacing, sharedStoreys }: Tiling): void {
  const end = text.lastIndexOf("ENDSEC;");
  const data = text.slice(text.indexOf("DATA;") + 5, end);
  const sharedRecord = new RegExp(
    `#(\\d+)\\s*=\\s*IFC(?:PROJECT${sharedStoreys ? "|SITE|BUILDING|BUILDINGSTOREY" : ""})\\((?:'[^']*'|[^';])*;`,
    "g",
  );
  const shared = new Set([...data.matchAll(sharedRecord)].map(([, number]) => number));
  const stride = [...data.matchAll(/#(\d+)\s*=/g)].reduce((top, [, number]) => Math.max(top, Number(number)), 0) + 4;
  const copied = data.replace(sharedRecord, "");
  const columns = Math.ceil(Math.sqrt(copies));
  const fd = openSync(path, "w");
  const write = (part: string) => writeSync(fd, part, null, "latin1");
  write(text.slice(0, end));
  for (let copy = 1; copy < copies; copy++) {
    const origin = (copy + 1) * stride - 3;
    const [x, y] = [copy % columns, Math.floor(copy / columns)].map((step) => (step * spacing).toFixed(1));
    write(`#${origin}=IFCCARTESIANPOINT((${x},${y},0.));\n#${origin + 1}=IFCAXIS2PLACEMENT3D(#${origin},$,$);\n`);
    write(`#${origin + 2}=IFCLOCALPLACEMENT($,#${origin + 1});\n`);
    write(
      copied
        .replace(/'(?:[^']|'')*'|#(\d+)/g, (token, number) =>
          number && !shared.has(number) ? `#${Number(number) + copy * stride}` : token,
        )
        .replace(
          /(=\s*IFC(?!PROPERTY(?!SET\()|QUANTITY)\w+\(')([0-3][\w$]{21})'/g,
          (_, before, id) => `${before}${shifted(id, copy)}'`,
        )
        .replace(/(IFC(?:LABEL|TEXT|IDENTIFIER)\('[^'\\]*\d[^'\\]*)'\)/g, `$1-${copy}')`)
        .replace(/(IFC(?:BUILDING|SITE)\('[^']*',[^,]*,)(?:'(?:[^']|'')*'|\$)/g, `$1'Block ${copy}'`)
        .replaceAll("IFCLOCALPLACEMENT($,", `IFCLOCALPLACEMENT(#${origin + 2},`),
    );
  }
  write(text.slice(end));
  closeSync(fd);
}
