// `npm start -- ARGS` is `plenum serve ARGS`.
import "./setup.mjs";

// npm runs scripts from the package's root, but file names are meant from where the user is.
process.chdir(process.env.INIT_CWD ?? ".");
process.argv.splice(2, 0, "serve");
await import(new URL("../dist/cli/main.js", import.meta.url).href);
