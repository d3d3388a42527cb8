// The thread that settles projects.
import { serveTasks } from "../threads/index.js";
import { settleProject } from "./settleProject.js";

serveTasks(settleProject);
