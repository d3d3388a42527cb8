/** Format 49 is Excel's "Text", which keeps leading zeros. */
const FORMATS = {
  general: 'numFmtId="0"',
  header: 'numFmtId="49" fontId="1" applyFont="1"',
  text: 'numFmtId="49"',
  quoted: 'numFmtId="49" quotePrefix="1"',
  day: 'numFmtId="164"',
};
export type CellFormat = keyof typeof FORMATS;
const NAMES = Object.keys(FORMATS);

/** The index of a style among CELL_STYLES. What is read-only is grey. */
export const styleOf = (format: CellFormat, isReadOnly = false): number =>
  NAMES.indexOf(format) + (isReadOnly ? NAMES.length : 0);

const styles = ["", ' fillId="2" applyFill="1"'].flatMap((fill) =>
  Object.values(FORMATS).map((format) => `<xf ${format} applyNumberFormat="1"${fill}/>`),
);

export const CELL_STYLES = `<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFE4E4E4"/></patternFill></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="${styles.length}">${styles.join("")}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>`;
