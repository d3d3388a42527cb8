import { readFileSync } from "node:fs";
import { Argument, Command, InvalidArgumentError, Option } from "commander";

const wholeNumber =
  (least: number, most = 2 ** 31) =>
  (text: string) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };

const AS_OF = ["--as-of <instant>", "read the building as it was then, such as 2026-03-01T00:00:00Z"] as const;

const collect = (item: string, items: string[] = []) => [...items, item];
const choice = (flags: string, description: string, choices: string[]) =>
  new Option(flags, description).choices(choices);

const command = (parent: Command, signature: string, description: string) =>
  parent
    .command(signature)
    .description(description)
    .option("--data <dir>", "the data folder (PLENUM_DATA; by default the user's)");

const remoteCommand = (parent: Command, signature: string, description: string) =>
  command(parent, signature, description).option(
    "--url <address>",
    "work on a running server, with the token in PLENUM_TOKEN",
  );

/** Each command's code is loaded only when it runs, so that `--help` and `check` start at once. */
export function program(): Command {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const plenum = new Command("plenum")
    .description("IFC building models in a Neo4j graph, served as a federated GraphQL API.")
    .version(version)
    .showSuggestionAfterError();
  const operate = () => import("./operate.js");

  command(plenum, "serve [files...]", "import the files, then serve; a new store with no file gets the sample project")
    .option("--project <name>", 'the project for the files (default: "default")')
    .option("--port <number>", "0 takes a free one", wholeNumber(0, 65_535), 4000)
    .option("--host <address>", "where to listen", "127.0.0.1")
    .option("--prefix <name>", "also serve /subgraph, with this before every type and root field")
    .option("--allow-anonymous", "listen beyond loopback with no token")
    .action(async (files, options) => (await import("./serve.js")).serve(files, options));

  remoteCommand(plenum, "import <files...>", "import IFC files, each as a new revision of its model")
    .option("--project <name>", "the project", "default")
    .option("--model <name>", "the model (default: named after the file)")
    .option("--json", "print the results as JSON")
    .option("--note <text>", "why; it is kept with the commit")
    .option("--no-wait", "do not wait for geometry and rooms")
    .action(async (files, options) => (await import("./importFiles.js")).importFiles(files, options));

  remoteCommand(plenum, "query <text-or-file>", "print the answer to a GraphQL query as JSON; exits with 1 on errors")
    .option("--variables <json>", "the query's variables")
    .option(...AS_OF)
    .action(async (text, options) => (await import("./query.js")).query(text, options));

  remoteCommand(
    plenum,
    "export",
    "write a project as a table, a register to fill in, COBie or its unmet requirements, or a model as IFC with its edits",
  )
    .addArgument(new Argument("<format>").choices(["csv", "xlsx", "register", "cobie", "requirements", "ifc"]))
    .option("--project <name>", "the project", "default")
    .requiredOption("--out <file>", "where to write; - for standard output")
    .option("--selector <selector>", "which elements, such as 'IfcFan, location=Roof'")
    .option("--columns <paths>", "such as Name,type.Name,Pset_FanTypeCommon.NominalPowerRate|kW")
    .option("--model <name>", "for ifc: the model, where the project has several")
    .option("--locations", "list locations instead of elements")
    .option(...AS_OF)
    .action(async (format, options) => (await import("./exportProject.js")).exportProject(format, options));

  remoteCommand(plenum, "edit <file>", "apply a filled-in register, an export or a COBie workbook, whole or not at all")
    .option("--project <name>", "the project", "default")
    .option("--dry-run", "print each change, and change nothing")
    .option("--note <text>", "why; it is kept with each edit")
    .addOption(choice("--date-order <order>", "how to read 03/04/2026", ["dmy", "mdy"]))
    .addOption(choice("--decimal <sign>", "how to read 1,234", [".", ","]))
    .option("--encoding <name>", "such as windows-1251 (default: UTF-8, UTF-16 or Windows-1252)")
    .option("--json", "print the report as JSON")
    .action(async (file, options) => (await import("./edit.js")).editFromFile(file, options));

  remoteCommand(plenum, "readings <file>", "add the readings of a trend export, CSV or XLSX, whole or not at all")
    .option("--project <name>", "look for subjects in this project only")
    .option("--model <name>", "look for subjects in this model only")
    .addOption(
      choice("--by <field>", "what the file names subjects by (default: any)", [
        "id",
        "globalId",
        "tag",
        "name",
        "label",
      ]),
    )
    .option("--subject <text>", "the subject, where the file names none")
    .option("--set <name>", "the set, where the file names none")
    .option("--name <name>", "the series, where the file names none")
    .option("--unit <unit>", "the unit, where the file names none")
    .option("--time-zone <zone>", "of times with no offset, such as Europe/Berlin (default: UTC)")
    .addOption(choice("--date-order <order>", "how to read 03/04/2026", ["dmy", "mdy"]))
    .addOption(
      choice("--repeated-hour <which>", "for a time that came twice as the clocks went back", ["first", "second"]),
    )
    .addOption(choice("--decimal <sign>", "how to read 1,234", [".", ","]))
    .option("--encoding <name>", "such as windows-1251 (default: UTF-8, UTF-16 or Windows-1252)")
    .option("--year <year>", "of dates that have none", wholeNumber(1000, 9999))
    .option("--sheet <name>", "read this sheet of a workbook only")
    .option("--column <heading=role>", "set a column's role, such as Sensor=name; may be repeated", collect)
    .option("--ignore <heading>", "leave a column out; may be repeated", collect)
    .option("--good <status>", "a status that marks a good reading; may be repeated", collect)
    .option("--missing <value>", "a value that stands for no reading, such as -999; may be repeated", collect)
    .addOption(choice("--duplicates <which>", "for two values at one instant", ["first", "last"]))
    .option("--skip-unknown", "leave out the subjects that are not known")
    .option("--dry-run", "print each column's role and what would be added, and add nothing")
    .action(async (file, options) => (await import("./readings.js")).readings(file, options));

  remoteCommand(plenum, "points [file]", "write a control system's points as a sheet, or take it back filled in")
    .option("--project <name>", "the project", "default")
    .option("--out <file>", "where to write the sheet, as .xlsx or .csv (default: standard output)")
    .option("--dry-run", "print each change, and change nothing")
    .option("--encoding <name>", "such as windows-1251 (default: UTF-8, UTF-16 or Windows-1252)")
    .action(async (file, options) => (await import("./points.js")).points(file, options));

  command(
    plenum,
    "check <files...>",
    "list a file's findings or unmet requirements, with no database; exits with 1 if there are any, 2 if a file cannot be read",
  )
    .option("--ids <file>", "check against an IDS file instead; may be repeated", collect)
    .option("--json", "print the report as JSON")
    .option("--examples <count>", "how many of each code or specification to show", wholeNumber(0), 3)
    .action(async (files, options) =>
      options.ids
        ? (await import("./checkAgainstIds.js")).checkAgainstIds(files, options)
        : (await import("./check.js")).check(files, options),
    );

  remoteCommand(
    plenum,
    "requirements [file]",
    "add an IDS file to a project, and print the results; exits with 1 if any fails",
  )
    .option("--project <name>", "the project", "default")
    .option("--name <name>", "the requirement set (default: named after the file)")
    .option("--remove", "remove the set that --name names")
    .option("--json", "print the results as JSON")
    .option("--examples <count>", "how many failures of each specification to show", wholeNumber(0, 1000), 3)
    .action(async (file, options) => (await import("./requirements.js")).requirements(file, options));

  const token = plenum.command("token").description("make, list and revoke access tokens");
  command(token, "create", "make a token; it may read, unless --edit or --write is given")
    .argument("[name]", "what it is for", "")
    .addOption(
      new Option("--edit", "it may also change values, links and readings, but not models or requirements").conflicts(
        "write",
      ),
    )
    .option("--write", "it may also import and change")
    .option("--project <name>", "only this project; may be repeated", collect)
    .option("--json", "print its id and secret as JSON")
    .action(async (name, options) => (await operate()).tokenCreate(name, options));
  command(token, "list", "list the tokens")
    .option("--json", "print them as JSON")
    .action(async (options) => (await operate()).tokenList(options));
  command(token, "revoke <id>", "revoke a token at once").action(async (id, options) =>
    (await operate()).tokenRevoke(id, options),
  );

  const webhook = plenum.command("webhook").description("add, list and remove the addresses that are told of events");
  const webhooks = () => import("./webhooks.js");
  command(webhook, "add <address>", "post each later event there, signed")
    .option("--project <name>", "only this project's events")
    .option("--kinds <list>", "of REVISED, DELETED, EDITED and SETTLED", "REVISED,DELETED")
    .option("--json", "print its id and secret as JSON")
    .action(async (address, options) => (await webhooks()).webhookAdd(address, options));
  command(webhook, "list", "list the webhooks, and how their deliveries stand")
    .option("--json", "print them as JSON")
    .action(async (options) => (await webhooks()).webhookList(options));
  command(webhook, "remove <id>", "remove a webhook").action(async (id, options) =>
    (await webhooks()).webhookRemove(id, options),
  );

  command(plenum, "backup <file>", "write the whole store to one file; the server may be running").action(
    async (file, options) => (await operate()).backupStore(file, options),
  );
  command(plenum, "restore <file>", "bring a backup into an empty store").action(async (file, options) =>
    (await operate()).restoreStore(file, options),
  );
  command(plenum, "prune", "drop each model's older revisions, deleted models, and the history that rests on them")
    .requiredOption("--keep <count>", "how many to keep, the current one included", wholeNumber(1))
    .option("--project <name>", "in this project only")
    .action(async (options) => (await operate()).pruneRevisions(options));
  command(plenum, "erase <project>", "remove a project for good, with its history and readings")
    .option("--yes", "do not ask at a terminal")
    .action(async (project, options) => (await operate()).eraseProject(project, options));
  return plenum;
}
