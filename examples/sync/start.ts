// npm run sync -- [PROJECT] [FILE], with PLENUM_URL and PLENUM_TOKEN where they are needed.
import { sync } from "./sync.js";

const [project = "riverside", file = "assets.json"] = process.argv.slice(2);
const { PLENUM_URL: url = "http://127.0.0.1:4000", PLENUM_TOKEN: token } = process.env;
console.log(`Read ${await sync({ url, token, project, file })} changes into ${file}.`);
