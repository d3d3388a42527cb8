// Tells subscribers and webhooks what has happened, through whichever process it did.

export { Courier } from "./Courier.js";
export { eventTidings } from "./eventTidings.js";
export { Hub } from "./Hub.js";
export { Subscriber, type Tidings } from "./Subscriber.js";
export { seriesTidings } from "./seriesTidings.js";
