import { type Contact, isEmailAddress, isPlaceholder } from "../../model/index.js";
import type { Cell } from "../table.js";
import type { Row } from "./columns.js";

/** The Contact sheet. Other sheets refer to a contact by its e-mail address; with none, its name stands in. */
export class Contacts {
  readonly rows: Row[] = [];
  /** The name that the files give each row, under which people's additions are kept. */
  readonly names = new Map<Row, string>();
  firstAuthor: string | undefined;
  /** Gives what people added to the contact of a name. */
  mended: (name: string, column: string) => Cell | undefined = () => undefined;
  private readonly keys = new Map<string, string>();

  /** Adds its row if it is new. */
  keyOf(contact: Contact): string | undefined {
    const { email, givenName, familyName, company } = contact;
    const name = [email, [givenName, familyName].join(" "), company]
      .map((text) => text?.trim())
      .find((text) => text && !isPlaceholder({ name: "", value: text }));
    if (!name) return undefined;
    const key = String(this.mended(name, "Email") ?? name);
    const known = this.keys.get(name.toLowerCase()) ?? this.keys.get(key.toLowerCase());
    if (known) return known;
    for (const alias of [name, key, company?.trim()])
      if (alias && !this.keys.has(alias.toLowerCase())) this.keys.set(alias.toLowerCase(), key);
    const stated: Row = {
      Category: contact.role,
      Company: company,
      Phone: contact.phone,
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
    };
    const columns = Object.entries(stated).map(([column, value]) => [column, this.mended(name, column) ?? value]);
    const row = {
      ...Object.fromEntries(columns),
      Email: key,
      ExternalObject: "IfcPersonAndOrganization",
      ExternalIdentifier: name,
    };
    this.rows.push(row);
    this.names.set(row, name);
    return key;
  }

  /** For a maker, supplier or guarantor, of whom a property gives only the name or the address. */
  named(text: Cell | undefined): string | undefined {
    if (text === undefined || text === null) return undefined;
    return this.keyOf(isEmailAddress(String(text).trim()) ? { email: String(text) } : { company: String(text) });
  }
}
