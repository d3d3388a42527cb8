// Tells subscribers and webhooks what has happened, through whichever process it did.

export { eventNotifications } from "./eventNotifications.js";
export { Hub } from "./Hub.js";
export { type Notification, Subscriber } from "./Subscriber.js";
export { seriesNotifications } from "./seriesNotifications.js";
export { WebhookSender } from "./WebhookSender.js";
