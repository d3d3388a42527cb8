import { DatabaseError, FileError, withFullDiskNamed } from "../../base/index.js";
import type { Store } from "../../building/index.js";
import type { Lease, StoreState } from "../../store/index.js";
import {
  awaitLease,
  changeStore,
  deleteLabelled,
  FORMAT_VERSION,
  finishJob,
  renewLease,
  underLease,
} from "../../store/index.js";
import { storeCommit } from "../commits/index.js";
import type { Importer } from "../imports/index.js";
import { type Adoption, adopt } from "./adopt.js";
import { formerStoreIn } from "./formerNodes.js";

/** All that formats 1 to 4 kept of models and of what people added to them. */
const FORMER_LABELS = [
  "Blob",
  "EditBatch",
  "Settlement",
  "AddedLink",
  "LocationRuling",
  "RequirementSet",
  "Model",
  "Revision",
  "Project",
  "Entity",
  "PropertySet",
  "Property",
];
const FORMER_INDEXES = [
  "INDEX entity_class",
  "INDEX property_lookup",
  "INDEX blob_name",
  "INDEX settlement_id",
  "INDEX edited_in",
  "CONSTRAINT edit_batch_number",
];

/** No project can have this name. */
const LEASE_NAME = "/upgrade";

/**
 * Brings a store of an earlier release into today's format, if it is one. The new records are written beside the old ones,
 * which stay untouched until one transaction switches over. So a run that is cut short loses nothing, and is done again.
 */
export async function upgradeStore(store: Store, importer: Importer, say: (message: string) => void): Promise<void> {
  const { database, settings } = store;
  const stateNow = async () => (await database.write<StoreState>("store/state"))[0] as StoreState;
  const isDue = ({ format, hasLeftovers }: StoreState) => format < FORMAT_VERSION || hasLeftovers;
  if (!isDue(await stateNow())) return;
  const lease = await awaitLease(database, LEASE_NAME, settings.leaseSeconds * 1000);
  await underLease(database, lease, async () => {
    const state = await stateNow();
    if (!isDue(state)) return;
    if (state.format < FORMAT_VERSION) {
      say(
        "Upgrading the store. Each revision's file is read once more; you may stop this, and it starts again next time.",
      );
      await switchOver({ store, importer, say }, state, lease).catch((error) =>
        Promise.reject(explainedUpgrade(error)),
      );
    }
    say("Removing the nodes of the earlier format");
    await deleteLabelled(database, FORMER_LABELS);
    for (const index of FORMER_INDEXES) await database.write({ text: `DROP ${index} IF EXISTS` });
    await database.write("upgrade/finish");
    for (const { id } of (await store.snapshots.take()).projects.values()) {
      say(`${id}: writing the graph`);
      await importer.updateGraph(id);
    }
    say("The store is upgraded. Its history starts now.");
  });
}

async function switchOver(tools: Omit<Adoption, "job">, { version }: StoreState, lease: Lease): Promise<void> {
  const { store, importer } = tools;
  const { database } = store;
  const dropNew = () => deleteLabelled(database, ["Block", "Draft"]);
  await dropNew();
  const { done } = await importer.queue.add("", async (job) => {
    const commits = await adopt({ ...tools, job }, await formerStoreIn(store));
    await changeStore(database, async (run, next) => {
      if (next !== version + 1)
        throw new DatabaseError(
          "STORE_UNUSABLE",
          "An earlier release of Plenum wrote to the store meanwhile. Stop it first.",
        );
      await renewLease(run, lease);
      for (const commit of commits) await storeCommit(run, commit);
      await run("upgrade/switch", { format: FORMAT_VERSION });
      await finishJob(run, job.id);
    });
  });
  await done;
}

function explainedUpgrade(thrown: unknown): unknown {
  const error = withFullDiskNamed(thrown);
  if (!(error instanceof DatabaseError || error instanceof FileError)) return error;
  const remedy =
    error.code === "STORAGE_FULL"
      ? "The upgrade needs up to as much free disk as the store takes now."
      : "Start again to go on.";
  return new DatabaseError("STORE_UNUSABLE", `The upgrade stopped, and nothing is lost. ${error.message} ${remedy}`);
}
