import { useState } from "react";
import { Button } from "react-aria-components";
import { download } from "../api/server";

export function DownloadButton({ path, fileName, children }: { path: string; fileName: string; children: string }) {
  const [state, setState] = useState<{ busy?: boolean; problem?: string }>({});
  function start() {
    setState({ busy: true });
    download(path, fileName).then(
      () => setState({}),
      (error: Error) => setState({ problem: error.message }),
    );
  }
  return (
    <>
      <Button className="button" onPress={() => state.busy || start()}>
        {state.busy ? "Preparing…" : children}
      </Button>
      {state.problem && (
        <span className="problem" role="alert">
          {state.problem}
        </span>
      )}
    </>
  );
}
