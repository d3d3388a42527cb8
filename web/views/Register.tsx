import { Link } from "wouter";
import { hrefOf } from "../address";
import { useMayWrite } from "../api/change";
import { routeOf } from "../api/server";
import { Edits } from "../edit/Edits";
import { SheetDrop } from "../edit/SheetDrop";
import { DownloadButton } from "../parts/DownloadButton";

export function Register({ project }: { project: string }) {
  return (
    <>
      <header className="page-head">
        <h1>Asset register</h1>
        <div className="actions">
          <DownloadButton path={routeOf(project, "register.xlsx")} fileName={`${project}-register.xlsx`}>
            Download the sheet to fill in
          </DownloadButton>
          <Link className="button" href={hrefOf({ view: "labels", project })}>
            QR labels
          </Link>
        </div>
      </header>
      <div className="columns even">
        {useMayWrite() && <SheetDrop project={project} />}
        <div className="stack">
          <Edits title="Edits that a new file contradicts" project={project} onlyConflicts />
          <Edits title="Latest edits" project={project} />
        </div>
      </div>
    </>
  );
}
