import { batchesOf, type EntityKey, foldCase, isPresent, ordinalOf } from "../../base/index.js";
import { keysIn, type ProjectView, type Reader } from "../../building/index.js";
import type { Contact } from "../../model/index.js";
import type { Cell } from "../table.js";
import type { SheetName } from "./columns.js";
import { type Copy, Item } from "./Item.js";

export type Row = Record<string, Cell | undefined>;

/** A row that stands for something in the models. */
export interface SheetEntry {
  sheet: SheetName;
  row: Row & { Name: string };
  keys: EntityKey[];
  used: Set<string>;
}

const BATCH_ITEMS = 500;

/** The rows of a COBie workbook while they are gathered. Rows refer to each other by name, so it keeps names unique. */
export class Workbook {
  readonly entries: SheetEntry[] = [];
  private readonly sheets = new Map<SheetName, Row[]>();
  private readonly byKey = new Map<EntityKey, SheetEntry>();
  private readonly taken = new Map<string, number>();
  private readonly contacts = new Map<string, string>();

  constructor(
    readonly reader: Reader,
    readonly view: ProjectView,
  ) {}

  rowsOf(sheet: SheetName): Row[] {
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
    async function copyOf(key: EntityKey): Promise<Copy> {
      const [entity, revision] = [await reader.entity(key), reader.revisionOf(key)];
      const [sets, handover, authorships] = await Promise.all([
        reader.setsOf(entity),
        reader.blob(revision, "handover"),
        reader.blob(revision, "authorship"),
      ]);
      return {
        entity,
        sets,
        asset: await view.assetOf(entity),
        places: {
          space: await view.locate(entity, "space"),
          storey: await view.locate(entity, "storey"),
          site: await view.locate(entity, "site"),
        },
        handover,
        authorship: authorships[ordinalOf(key)] ?? -1,
        authoringTool: revision.authoringTool,
      };
    }
    for (const batch of batchesOf(groups, BATCH_ITEMS)) {
      reader.forgetEntities();
      yield await Promise.all(batch.map(async (keys) => new Item(await Promise.all(keys.map(copyOf)))));
    }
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
        const row = {
          ...this.provenanceOf(item),
          ExtObject: writtenClass,
          ExtIdentifier: globalId,
          Category: item.category,
          Description: item.text("description"),
          ...own[index],
          Name,
        };
        const entry = { sheet, row, keys: item.copies.map(({ entity }) => entity.key), used: item.used };
        for (const key of entry.keys) this.byKey.set(key, entry);
        for (const list of [added, this.entries]) list.push(entry);
        if (listed) this.rowsOf(sheet).push(row);
      });
    }
    return added;
  }

  private provenanceOf({ copies: [copy] }: Item): Row {
    const { contact = -1, at, application } = copy?.handover.authorships[copy.authorship] ?? {};
    const author = copy?.handover.contacts[contact];
    return {
      CreatedBy: author && this.contact(author),
      CreatedOn: at ? new Date(at * 1000).toJSON()?.slice(0, 19) : undefined,
      ExtSystem: application ?? copy?.authoringTool,
    };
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

  /** Gives the key of a contact's row, which it adds if it is new. With no e-mail address, the name stands in. */
  contact(contact: Contact): string | undefined {
    const { email, givenName, familyName, company } = contact;
    const key = [email, [givenName, familyName].join(" "), company].map((text) => text?.trim()).find(Boolean);
    const known = key && this.contacts.get(key.toLowerCase());
    if (!key || known) return known;
    for (const alias of [key, company?.trim()])
      if (alias && !this.contacts.has(alias.toLowerCase())) this.contacts.set(alias.toLowerCase(), key);
    this.rowsOf("Contact").push({
      Email: key,
      Category: contact.role,
      Company: company,
      Phone: contact.phone,
      ExternalObject: "IfcPersonAndOrganization",
      ExternalIdentifier: key,
      Department: contact.department,
      OrganizationCode: contact.organizationCode,
      GivenName: givenName,
      FamilyName: familyName,
      Street: contact.street,
      PostalBox: contact.postalBox,
      Town: contact.town,
      StateRegion: contact.region,
      PostalCode: contact.postalCode,
      Country: contact.country,
    });
    return key;
  }

  /** For a maker, supplier or guarantor, of whom a property gives only the name or the address. */
  contactNamed(text: Cell | undefined): string | undefined {
    if (text === undefined || text === null) return undefined;
    return this.contact(/^\S+@\S+$/.test(String(text)) ? { email: String(text) } : { company: String(text) });
  }
}
