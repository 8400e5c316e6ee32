/** All that the queue takes from BullMQ. `npm run build` replaces this file by a bundle, so users don't install the package. */
export { Queue, QueueEvents, Worker } from "bullmq"
