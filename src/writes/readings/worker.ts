import { readTrend } from "../../series/index.js";
import { serveTasks } from "../threads/index.js";
import type { TrendTask } from "./addTrend.js";

// The thread that reads a large trend export.
serveTasks((_, { bytes, options, limits }: TrendTask) =>
  readTrend(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options, limits),
);
