import { accessSync, constants, statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../base/index.js";
import { checkedName, modelNameFor } from "../identity/index.js";

export interface ModelFile {
  path: string;
  fileName: string;
  modelId: string;
}

export function checkReadable(path: string): void {
  accessSync(path, constants.R_OK);
  if (statSync(path).isDirectory()) throw new InputError(`${path} is a folder. Name the files in it.`);
}

/** Finds every mistake in the arguments before the database is started. */
export function modelFiles(
  paths: string[],
  { project = "default", model }: { project?: string; model?: string },
): ModelFile[] {
  if (model && paths.length > 1) throw new InputError("--model names one model, so it takes one file.");
  const files = paths.map((path) => {
    checkReadable(path);
    const fileName = basename(path);
    return {
      path,
      fileName,
      modelId: `${checkedName(project, "project")}/${checkedName(model ?? modelNameFor(fileName), "model")}`,
    };
  });
  for (const file of files) {
    const twin = files.find(({ modelId }) => modelId === file.modelId);
    if (twin !== file)
      throw new InputError(
        `${twin?.path} and ${file.path} would both be the model ${file.modelId}. Import each on its own, with --model.`,
      );
  }
  return files;
}
