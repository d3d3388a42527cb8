import { type Reader, viewOfProject } from "../../building/index.js";
import type { Project } from "../../store/index.js";
import { addAssets } from "./assetRows.js";
import type { Row } from "./columns.js";
import { addMaintenance } from "./maintenanceRows.js";
import { addPlaces } from "./placeRows.js";
import { mendingSetOf } from "./rules.js";
import { keysMatching } from "./things.js";
import { Workbook } from "./Workbook.js";

/** The rows of all sheets but Document, Attribute and Issue. `selector` chooses the assets; by default the maintainable elements. */
export async function gatherWorkbook(reader: Reader, project: Project, selector?: string): Promise<Workbook> {
  const assets = await keysMatching(
    reader,
    project,
    { distinct: true, ...(selector ? { selector } : { asset: { maintainable: true } }) },
    "Element",
  );
  const book = new Workbook(reader, viewOfProject(reader, project));
  const contexts = await keysMatching(reader, project, { classes: ["IfcProject"] });
  for await (const [item] of book.items(contexts.length ? [[...contexts]] : [])) book.context = item;
  const { contacts, context } = book;
  contacts.mended = (name, column) => context?.inSet(mendingSetOf("Contact", name), column);
  for (const revision of project.revisions) {
    for (const contact of (await reader.fileData(revision, "handover")).contacts) {
      const key = contacts.keyOf(contact);
      contacts.firstAuthor ??= key;
    }
  }
  await addPlaces(book, project);
  await addAssets(book, project, assets);
  await addMaintenance(book, project);
  const { CreatedBy, CreatedOn, ExtSystem } = context
    ? book.provenanceOf(context)
    : (book.entries[0]?.row ?? ({} as Row));
  for (const row of contacts.rows) Object.assign(row, { CreatedBy, CreatedOn, ExternalSystem: ExtSystem });
  return book;
}
