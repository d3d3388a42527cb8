// The operating system that Plenum runs on.

export { type InstallAdvice, OperatingSystem } from "./OperatingSystem.js";
