import { batchesOf, type EntityKey, foldCase, isPresent } from "../../base/index.js";
import { acrossRevisions, keysIn, type ProjectView, type Reader } from "../../building/index.js";
import type { Entity } from "../../store/index.js";
import { readAhead } from "../entityBatches.js";
import { Contacts } from "./Contacts.js";
import type { Row, SheetName } from "./columns.js";
import { type Copy, Item } from "./Item.js";
import { isMissingCell, mendingSetOf, requiredColumnsOf } from "./rules.js";

/** A row that stands for something in the models. */
export interface SheetEntry {
  sheet: SheetName;
  row: Row & { Name: string };
  keys: EntityKey[];
  used: Set<string>;
  hasDocuments: boolean;
}

const BATCH_ITEMS = 250;

/** The rows of a COBie workbook while they are gathered. Rows refer to each other by name, so it keeps names unique. */
export class Workbook {
  readonly entries: SheetEntry[] = [];
  private readonly sheets = new Map<SheetName, Row[]>();
  private readonly byKey = new Map<EntityKey, SheetEntry>();
  private readonly taken = new Map<string, number>();
  readonly contacts = new Contacts();
  /** The entities that an edit of a row goes to: one for each model that needs its own. */
  readonly subjects = new Map<Row, EntityKey[]>();
  /** The IfcProject of each model. It holds what people add to rows that are no entity. */
  context: Item | undefined;

  constructor(
    readonly reader: Reader,
    readonly view: ProjectView,
  ) {}

  rowsOf(sheet: SheetName): Row[] {
    if (sheet === "Contact") return this.contacts.rows;
    if (!this.sheets.has(sheet)) this.sheets.set(sheet, []);
    return this.sheets.get(sheet) as Row[];
  }

  /** Spreadsheets look names up without regard to case. A comma would split a name where a cell lists several. */
  uniqueName(sheet: SheetName, wanted: string): string {
    const base = wanted
      .trim()
      .replace(/\s*,\s*/g, "; ")
      .slice(0, 240);
    const keyOf = (name: string) => `${sheet} ${foldCase(name)}`;
    let name = base;
    for (let count = this.taken.get(keyOf(base)) ?? 1; this.taken.has(keyOf(name)); this.taken.set(keyOf(base), count))
      name = `${base} (${++count})`;
    this.taken.set(keyOf(name), 1);
    return name;
  }

  /** Each group of keys is one thing, as several models hold it. */
  async *items(groups: EntityKey[][]): AsyncGenerator<Item[]> {
    const { reader, view } = this;
    const authorshipOf = await acrossRevisions(view.revisions, async (revision) => {
      const [handover, column] = await Promise.all([
        reader.fileData(revision, "handover"),
        reader.fileData(revision, "authorship"),
      ]);
      const { importedAt, authoringTool } = revision;
      return (ordinal) => ({ importedAt, authoringTool, handover, authorship: column[ordinal] ?? -1 });
    });
    async function copyOf(entity: Entity): Promise<Copy> {
      return {
        entity,
        sets: await reader.setsOf(entity),
        asset: entity.asset,
        places: {
          space: await view.locate(entity, "space"),
          storey: await view.locate(entity, "storey"),
          site: await view.locate(entity, "site"),
        },
        spaces: entity.kind === "Element" ? await view.spacesOf(entity) : [],
        ...authorshipOf(entity.key),
      };
    }
    yield* readAhead(batchesOf(groups, BATCH_ITEMS), async (batch) => {
      reader.records.forget();
      const copies = await Promise.all((await reader.passingEntities(batch.flat())).map(copyOf));
      await reader.budget.pace();
      return batch.map((keys) => new Item(copies.splice(0, keys.length)));
    });
  }

  /** Gives each thing a row with the columns that all sheets share, and those of `columns`. With `listed` false it only gets a name. */
  async add(
    sheet: SheetName,
    groups: EntityKey[][],
    columns: (item: Item) => Row | Promise<Row>,
    listed = true,
  ): Promise<SheetEntry[]> {
    const added: SheetEntry[] = [];
    for await (const items of this.items(groups)) {
      const own = await Promise.all(items.map(columns));
      items.forEach((item, index) => {
        const { ifcClass, writtenClass, globalId } = item.entity;
        const Name = this.uniqueName(
          sheet,
          item.text("name") ?? item.text("longName") ?? `${ifcClass} ${item.text("tag") ?? globalId}`,
        );
        const row: SheetEntry["row"] = {
          ...this.provenanceOf(item),
          ExtObject: writtenClass,
          ExtIdentifier: globalId,
          Category: item.category,
          Description: item.text("description"),
          ...own[index],
          Name,
        };
        for (const column of requiredColumnsOf(sheet))
          if (isMissingCell(row[column])) row[column] = item.inSet(mendingSetOf(sheet, Name), column);
        const keys = item.copies.map(({ entity }) => entity.key);
        const hasDocuments = item.copies.some(({ entity }) => entity.documents);
        const entry = { sheet, row, keys, used: item.used, hasDocuments };
        for (const key of entry.keys) this.byKey.set(key, entry);
        this.subjects.set(row, entry.keys);
        for (const list of [added, this.entries]) list.push(entry);
        if (listed) this.rowsOf(sheet).push(row);
      });
    }
    return added;
  }

  /** Where a file names nobody, the project's author stands in, and the day of the import. */
  provenanceOf({ copies: [copy] }: Item): Row {
    const { contact = -1, at, application } = copy?.handover.authorships[copy.authorship] ?? {};
    const author = copy?.handover.contacts[contact];
    const known = author && this.contacts.keyOf(author);
    return {
      CreatedBy:
        known ?? this.contacts.named(this.context?.inSet("COBie_Project", "CreatedBy")) ?? this.contacts.firstAuthor,
      CreatedOn: ((at && new Date(at * 1000).toJSON()) || copy?.importedAt)?.slice(0, 19),
      ExtSystem: application ?? copy?.authoringTool,
    };
  }

  /** For a row that is not written, so that no attribute or document refers to it. */
  forget(row: Row): void {
    this.entries.splice(
      this.entries.findLastIndex((entry) => entry.row === row),
      1,
    );
  }

  entryOf(sheet: SheetName, key: EntityKey): SheetEntry | undefined {
    const entry = this.byKey.get(key);
    return entry?.sheet === sheet ? entry : undefined;
  }

  /** The name of the row that an item's link leads to, in whichever model has one. */
  linkedName(sheet: SheetName, item: Item, link: "type" | "storey" | "space"): string | undefined {
    const targets = item.copies.map(({ entity, places }) =>
      link === "type" ? keysIn(entity, [entity.type].filter(isPresent))[0] : places[link],
    );
    return targets.map((key) => (key === undefined ? undefined : this.entryOf(sheet, key)?.row.Name)).find(isPresent);
  }
}
