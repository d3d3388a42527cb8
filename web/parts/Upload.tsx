import { useState } from "react";
import { Input, Label, ProgressBar, Text, TextField } from "react-aria-components";
import { Link } from "wouter";
import { checkedName, modelNameFor } from "../../src/identity/index.js";
import { hrefOf } from "../address";
import { graphql } from "../api/graphql";
import { upload } from "../api/server";
import { askOnce, refreshAll } from "../api/useQuery";
import { counted } from "../words";
import { FileDrop } from "./FileDrop";

const JOB = graphql(`query ImportJob($id: ID!) {
  importJob(id: $id) { state progress error { message } revision { number entityCount } }
}`);

/** The share of the bar that sending the file takes. */
const SENDING = 0.25;

type Status = { stage: string; progress: number } | { done: string; project: string } | { refused: string };

async function importFile(projectName: string, file: File, tell: (status: Status) => void): Promise<void> {
  const [project, model] = [checkedName(projectName, "project"), modelNameFor(file.name)];
  const id = await upload(project, model, file, (sent) => tell({ stage: "Uploading", progress: sent * SENDING }));
  for (;;) {
    const { importJob: job } = await askOnce(JOB, { id });
    if (job?.revision)
      return tell({
        project,
        done: `${model}, revision ${job.revision.number}: ${counted(job.revision.entityCount, "entity", "entities")}`,
      });
    if (!job || job.error || job.state === "SUCCEEDED") throw new Error(job?.error?.message ?? "The model is gone.");
    tell({ stage: job.state === "QUEUED" ? "Waiting" : "Importing", progress: SENDING + job.progress * (1 - SENDING) });
    await new Promise((resolve) => setTimeout(resolve, 300));
  }
}

export function Upload({ initialProject }: { initialProject: string }) {
  const [project, setProject] = useState(initialProject);
  const [statuses, setStatuses] = useState<ReadonlyMap<string, Status>>(new Map());

  async function take(files: File[]) {
    for (const file of files) {
      const tell = (status: Status) => setStatuses((before) => new Map(before).set(file.name, status));
      tell({ stage: "Uploading", progress: 0 });
      await importFile(project.trim(), file, tell).catch((error: Error) => tell({ refused: error.message }));
      await refreshAll();
    }
  }
  return (
    <div className="upload">
      <TextField className="field" value={project} onChange={setProject}>
        <Label>Project</Label>
        <Input />
        <Text slot="description">
          The files of one building go in one project. A file with a name that is already there becomes its next
          revision.
        </Text>
      </TextField>
      <FileDrop
        label="Drop .ifc, .ifcxml, .ifczip or .ifc.gz files here"
        button="Choose files"
        multiple
        onFiles={take}
      />
      <ul className="uploads" aria-live="polite">
        {[...statuses].map(([name, status]) => (
          <li key={name}>
            <strong>{name}</strong>
            {"stage" in status && (
              <ProgressBar className="progress" value={status.progress * 100} aria-label={`${status.stage} ${name}`}>
                <span className="track">
                  <i style={{ width: `${status.progress * 100}%` }} />
                </span>
                <span>{status.stage}</span>
              </ProgressBar>
            )}
            {"done" in status && (
              <span>
                Imported {status.done}. <Link href={hrefOf({ project: status.project })}>Open {status.project}</Link>
              </span>
            )}
            {"refused" in status && (
              <span className="problem" role="alert">
                Not imported. {status.refused}
              </span>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}
