// The thread that reads a large sheet.

import { serveTasks } from "../threads/index.js";
import { type SheetTask, worksheetsHere } from "./worksheetsOf.js";

serveTasks((_, task: SheetTask) => worksheetsHere(task));
