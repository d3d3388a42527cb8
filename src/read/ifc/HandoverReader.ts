import type { Contact, Handover } from "../../model/index.js";
import type { IfcFile } from "./IfcFile.js";
import type { IfcRecord } from "./IfcRecord.js";

/** Reads who is named in a file, and who made what. */
export class HandoverReader {
  readonly handover: Pick<Handover, "contacts" | "authorships"> = { contacts: [], authorships: [] };
  readonly authorshipAt: (index: number) => number | undefined;

  constructor(file: IfcFile) {
    const { contacts, authorships } = this.handover;
    const contactAt = file.memoize((record) => contacts.push(contactOf(record)) - 1);
    for (const record of file.all("IfcPersonAndOrganization")) contactAt(record.index);
    for (const actor of file.all("IfcActor")) contactAt(actor.target("TheActor"));
    this.authorshipAt = file.memoize((record) => {
      const application = record.follow("OwningApplication")?.text("ApplicationFullName");
      return (
        authorships.push({
          contact: contactAt(record.target("OwningUser")),
          at: record.number("CreationDate"),
          application,
        }) - 1
      );
    });
  }
}

function contactOf(record: IfcRecord): Contact {
  const person = record.is("IfcPerson") ? record : record.follow("ThePerson");
  const company = record.is("IfcOrganization") ? record : record.follow("TheOrganization");
  const addresses = [person, company].flatMap((party) => party?.followAll("Addresses") ?? []);
  const first = (attribute: string) => addresses.map((address) => address.texts(attribute)[0]).find(Boolean);
  const idOf = (party: IfcRecord | undefined) => party?.text("Identification") ?? party?.text("Id");
  const role = [record, person, company].flatMap((party) => party?.followAll("Roles") ?? [])[0];
  return {
    email: first("ElectronicMailAddresses") ?? [idOf(person), idOf(company)].find((id) => id?.includes("@")),
    company: company?.text("Name"),
    role: role?.text("UserDefinedRole") ?? role?.text("Role"),
    phone: first("TelephoneNumbers"),
    department: first("InternalLocation"),
    organizationCode: idOf(company),
    givenName: person?.text("GivenName"),
    familyName: person?.text("FamilyName"),
    street: addresses.map((address) => address.texts("AddressLines").join(", ")).find(Boolean),
    postalBox: first("PostalBox"),
    town: first("Town"),
    region: first("Region"),
    postalCode: first("PostalCode"),
    country: first("Country"),
  };
}
