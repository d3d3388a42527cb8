import { useState } from "react";
import { Button } from "react-aria-components";
import { download } from "../api/download";
import { announce } from "./Announcer";
import { Problem } from "./Panel";

export function DownloadButton({ path, fileName, children }: { path: string; fileName: string; children: string }) {
  const [problem, setProblem] = useState<string>();
  function start() {
    setProblem(undefined);
    announce("The download starts once the file is ready.");
    download(path, fileName, (reason) => {
      announce("");
      setProblem(reason);
    });
  }
  return (
    <>
      <Button className="button" onPress={start}>
        {children}
      </Button>
      <Problem text={problem} />
    </>
  );
}
