import fc from "fast-check";

export const SEED = Number(process.env.PLENUM_TEST_SEED ?? 20_260_701);
fc.configureGlobal({ seed: SEED });
