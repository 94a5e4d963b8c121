// `paidup/testing`. Unlike the main entry, it needs Node.

export { type ConnectOptions, connectEmulator, startEmulator, type StartOptions } from "./connect.js";
export type {
  Adjustment,
  DeliveryMode,
  Emulator,
  InvoiceTerms,
  Payment,
  PriceOptions,
  SubscribeOptions,
} from "./emulator.js";
export { fakeAccess, type FakeAccessOptions } from "./fake.js";
